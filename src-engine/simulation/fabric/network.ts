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
  patienceFlows: number
  patienceNs: number
}

export abstract class Flow extends Timer {
  rate = 0
  sinceNs = 0
  startNs = 0
  crowd?: Crowd
  visit = 0
  isFixed = false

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
    let leavesOthers = false
    for (const index of flow.shape.channels) {
      const channel = this.channels[index]
      const last = channel.flows.pop()!
      if (last !== flow) channel.flows[channel.flows.indexOf(flow)] = last
      if (channel.flows.length === 0) {
        this.onLoad?.(index, nowNs, 0)
      } else {
        this.markDirty(channel)
        leavesOthers = true
      }
    }
    if (!leavesOthers) return
    const { crowd } = flow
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
    const { visit } = this
    const reached: SharedChannel[] = []
    const flows: Flow[] = []
    const reach = (channel: SharedChannel): void => {
      channel.visit = visit
      channel.spare = channel.capacity
      channel.weight = 0
      channel.unfixed = channel.flows.length
      reached.push(channel)
    }
    reach(first)
    for (const { flows: sharing } of reached) {
      for (const flow of sharing) {
        if (flow.visit === visit) continue
        flow.visit = visit
        flow.isFixed = false
        flows.push(flow)
        const { channels, weights } = flow.shape
        for (let i = 0; i < channels.length; i++) {
          const channel = this.channels[channels[i]]
          if (channel.visit !== visit) reach(channel)
          channel.weight += weights[i]
        }
      }
    }
    for (const channel of reached) this.filling.schedule(channel, channel.capacity / channel.weight)
    this.filling.run()
    const crowd =
      flows.length > this.crowdFlows
        ? { patienceFlows: flows.length * CROWD_PATIENCE, patienceNs: 0 }
        : undefined
    for (const flow of flows) {
      flow.crowd = crowd
      if (crowd) crowd.patienceNs = Math.max(crowd.patienceNs, (flow.dueNs - flow.startNs) * CROWD_PATIENCE)
    }
    if (this.onLoad)
      for (const { index, capacity, spare } of reached)
        this.onLoad(index, this.events.nowNs, capacity - spare)
  }

  /** Its rate can only have risen since it was queued. If it has not, it is the next to fill. */
  private fill(channel: SharedChannel): void {
    if (channel.unfixed === 0) return
    const rate = channel.spare / channel.weight
    if (rate > channel.dueNs * SAME_RATE) return this.filling.schedule(channel, rate)
    for (const flow of channel.flows) {
      if (flow.isFixed) continue
      flow.isFixed = true
      const { channels, weights } = flow.shape
      for (let i = 0; i < channels.length; i++) {
        const crossed = this.channels[channels[i]]
        crossed.spare -= channel.dueNs * weights[i]
        crossed.weight -= weights[i]
        crossed.unfixed--
      }
      if (flow.rate !== channel.dueNs) this.setRate(flow, channel.dueNs)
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
