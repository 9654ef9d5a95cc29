import type { FlowIndex, Plan } from '../../program/fabric/plan'
import { groupByKey } from '../../run/columns'
import type { EventQueue } from '../event-queue'
import { Flow, type Network } from './network'

export interface TrafficSurroundings {
  events: EventQueue
  network: Network
  /** The last byte of a flow has left. */
  onSent(flow: Flow, bytes: number): void
  onDone(): void
}

class PlannedFlow extends Flow {
  isSending = false

  constructor(
    private readonly traffic: Traffic,
    readonly index: FlowIndex,
    plan: Plan,
  ) {
    super(plan.shapes[index], plan.bytes.values[index])
  }

  fire(): void {
    if (this.isSending) this.traffic.sent(this)
    else this.traffic.arrived(this.index)
  }
}

/** One run of a plan: starts each flow when those before it have arrived. */
export class Traffic {
  private readonly waiting: Uint32Array
  private readonly edges: ReturnType<typeof groupByKey>
  private flowsLeft: number

  constructor(
    private readonly plan: Plan,
    private readonly around: TrafficSurroundings,
  ) {
    this.flowsLeft = plan.flows
    this.edges = groupByKey(plan.earlier.view(), plan.flows)
    this.waiting = new Uint32Array(plan.flows)
    for (const flow of plan.later.view()) this.waiting[flow]++
  }

  start(): void {
    if (this.flowsLeft === 0) return this.around.onDone()
    for (let flow = 0; flow < this.waiting.length; flow++) if (this.waiting[flow] === 0) this.send(flow)
  }

  sent(flow: PlannedFlow): void {
    const { events, network } = this.around
    flow.isSending = false
    network.end(flow)
    this.around.onSent(flow, this.plan.bytes.values[flow.index])
    events.schedule(flow, events.nowNs + flow.shape.latencyNs)
  }

  arrived(flow: FlowIndex): void {
    const { order, starts } = this.edges
    for (let edge = starts[flow]; edge < starts[flow + 1]; edge++) {
      const next = this.plan.later.values[order[edge]]
      if (--this.waiting[next] === 0) this.send(next)
    }
    if (--this.flowsLeft === 0) this.around.onDone()
  }

  private send(index: FlowIndex): void {
    const { events, network } = this.around
    const flow = new PlannedFlow(this, index, this.plan)
    flow.isSending = flow.bytesLeft > 0 && flow.shape.channels.length > 0
    if (flow.isSending) network.start(flow)
    else events.schedule(flow, events.nowNs + flow.shape.latencyNs)
  }
}
