import type { ChannelIndex } from '../../chips/fabric/topology'
import type { FlowShape } from '../../program/fabric/plan'
import { EventQueue, Timer } from '../event-queue'

/** Ends are rounded to this part of a nanosecond, so that flows which end together share one new division. */
const TICKS_PER_NS = 4096
/** Among more flows than this, what an ended flow frees is not divided at once. */
const CROWD_FLOWS = 512
/** It waits until this part of the crowd has ended, but never for more than this part of its slowest flow's time. */
const CROWD_PATIENCE = 1 / 20
const SAME_RATE = 1 + 1e-9

/** Many flows that were divided together. */
interface Crowd {
  channels: SharedChannel[]
  /** A flow has started on one of them since. */
  hasGrown: boolean
  patienceFlows: number
  patienceNs: number
}

function crossingsOf({ channels, weights }: FlowShape): number[] {
  const crossings = new Array<number>(2 * channels.length)
  for (let i = 0; i < channels.length; i++) {
    crossings[2 * i] = channels[i]
    crossings[2 * i + 1] = weights[i]
  }
  return crossings
}

export abstract class Flow extends Timer {
  rate = 0
  sinceNs = 0
  startNs = 0
  visit = 0
  /** The visit in which its rate was last set. */
  fixedIn = 0
  /** Its channels and weights in pairs. Dividing a crowd is bound by memory, and this is one array to fetch. */
  crossings: number[] | undefined = undefined

  constructor(
    readonly shape: FlowShape,
    public bytesLeft: number,
  ) {
    super()
  }
}

/** A channel while rates are divided. Its "time" in the queue is the rate at which it fills. */
class SharedChannel extends Timer {
  readonly flows: Flow[] = []
  totalWeight = 0
  crowd: Crowd | undefined = undefined
  isDirty = false
  visit = 0
  spare = 0
  /** Of the flows whose rate is still open. */
  weight = 0
  unfixed = 0

  constructor(
    readonly index: ChannelIndex,
    readonly capacity: number,
    private readonly fill: (channel: SharedChannel) => void,
  ) {
    super()
  }

  fire(): void {
    this.fill(this)
  }
}

/**
 * Divides channels among flows max-min fairly, by progressive filling.
 * A change is worked out only among the flows that it can reach over shared channels.
 */
export class Network extends Timer {
  private readonly channels: SharedChannel[]
  private readonly filling = new EventQueue()
  private dirty: SharedChannel[] = []
  private visit = 0
  /** Of the division in progress. */
  private fixedFlows = 0
  private slowestFlowNs = 0

  constructor(
    private readonly events: EventQueue,
    capacities: Float64Array,
    private readonly onLoad?: (channel: ChannelIndex, timeNs: number, perNs: number) => void,
    private readonly crowdFlows = CROWD_FLOWS,
  ) {
    super()
    const fill = (channel: SharedChannel): void => this.fill(channel)
    this.channels = Array.from(capacities, (capacity, index) => new SharedChannel(index, capacity, fill))
  }

  /** The flow fires when its last byte has left, and must then call `end`. */
  start(flow: Flow): void {
    const { channels, weights } = flow.shape
    const { nowNs } = this.events
    flow.startNs = flow.sinceNs = nowNs
    let rate = Infinity
    let isAlone = true
    for (let i = 0; i < channels.length; i++) {
      const channel = this.channels[channels[i]]
      if (channel.flows.push(flow) > 1) isAlone = false
      channel.totalWeight += weights[i]
      if (channel.crowd) channel.crowd.hasGrown = true
      rate = Math.min(rate, channel.capacity / weights[i])
    }
    if (isAlone) {
      this.setRate(flow, rate)
      if (this.onLoad)
        for (let i = 0; i < channels.length; i++) this.onLoad(channels[i], nowNs, rate * weights[i])
    } else {
      this.markDirty(this.channels[channels[0]])
      this.divideBy(nowNs)
    }
  }

  end(flow: Flow): void {
    const { nowNs } = this.events
    const { channels, weights } = flow.shape
    let leavesOthers = false
    let crowd: Crowd | undefined
    for (let i = 0; i < channels.length; i++) {
      const channel = this.channels[channels[i]]
      const last = channel.flows.pop()!
      if (last !== flow) channel.flows[channel.flows.indexOf(flow)] = last
      if (channel.flows.length === 0) {
        channel.totalWeight = 0
        this.onLoad?.(channel.index, nowNs, 0)
      } else {
        channel.totalWeight -= weights[i]
        crowd ??= channel.crowd
        this.markDirty(channel)
        leavesOthers = true
      }
    }
    if (!leavesOthers) return
    this.divideBy(crowd && --crowd.patienceFlows > 0 ? nowNs + crowd.patienceNs : nowNs)
  }

  fire(): void {
    const { dirty } = this
    this.dirty = []
    this.visit++
    for (const channel of dirty) {
      channel.isDirty = false
      if (channel.visit !== this.visit && channel.flows.length > 0) this.divideAround(channel)
    }
  }

  private markDirty(channel: SharedChannel): void {
    if (!channel.isDirty) this.dirty.push(channel)
    channel.isDirty = true
  }

  private divideBy(dueNs: number): void {
    if (this.heapIndex < 0 || dueNs < this.dueNs) this.events.schedule(this, dueNs)
  }

  private divideAround(first: SharedChannel): void {
    // Flows that only end cannot join a crowd to anything new, so its channels need no second search.
    const reached = first.crowd?.hasGrown === false ? first.crowd.channels : this.reachedFrom(first)
    const busy = reached.filter(({ flows }) => flows.length > 0)
    for (const channel of busy) {
      channel.visit = this.visit
      channel.spare = channel.capacity
      channel.weight = channel.totalWeight
      channel.unfixed = channel.flows.length
      this.filling.schedule(channel, channel.capacity / channel.weight)
    }
    this.fixedFlows = this.slowestFlowNs = 0
    this.filling.run()
    const crowd =
      this.fixedFlows > this.crowdFlows
        ? {
            channels: busy,
            hasGrown: false,
            patienceFlows: this.fixedFlows * CROWD_PATIENCE,
            patienceNs: this.slowestFlowNs * CROWD_PATIENCE,
          }
        : undefined
    for (const channel of busy) {
      channel.crowd = crowd
      this.onLoad?.(channel.index, this.events.nowNs, channel.capacity - channel.spare)
    }
  }

  private reachedFrom(first: SharedChannel): SharedChannel[] {
    const { visit } = this
    const reached = [first]
    first.visit = visit
    for (const { flows } of reached) {
      for (const flow of flows) {
        if (flow.visit === visit) continue
        flow.visit = visit
        for (const index of flow.shape.channels) {
          const channel = this.channels[index]
          if (channel.visit !== visit) reached.push(channel)
          channel.visit = visit
        }
      }
    }
    return reached
  }

  /** Its rate can only have risen since it was queued. If it has not, it is the next to fill. */
  private fill(channel: SharedChannel): void {
    if (channel.unfixed === 0) return
    const rate = channel.spare / channel.weight
    if (rate > channel.dueNs * SAME_RATE) return this.filling.schedule(channel, rate)
    for (const flow of channel.flows) {
      if (flow.fixedIn === this.visit) continue
      flow.fixedIn = this.visit
      const crossings = (flow.crossings ??= crossingsOf(flow.shape))
      for (let i = 0; i < crossings.length; i += 2) {
        const crossed = this.channels[crossings[i]]
        crossed.spare -= channel.dueNs * crossings[i + 1]
        crossed.weight -= crossings[i + 1]
        crossed.unfixed--
      }
      if (flow.rate !== channel.dueNs) this.setRate(flow, channel.dueNs)
      this.fixedFlows++
      this.slowestFlowNs = Math.max(this.slowestFlowNs, flow.dueNs - flow.startNs)
    }
  }

  private setRate(flow: Flow, rate: number): void {
    const { nowNs } = this.events
    flow.bytesLeft -= flow.rate * (nowNs - flow.sinceNs)
    flow.sinceNs = nowNs
    flow.rate = rate
    const endNs = Math.round((nowNs + flow.bytesLeft / rate) * TICKS_PER_NS) / TICKS_PER_NS
    this.events.schedule(flow, Math.max(nowNs, endNs))
  }
}
