import type { Route, Routes } from '../../chips/fabric/routes'
import type { Topology } from '../../chips/fabric/topology'
import { InputError } from '../../errors'
import { bytesOf, type Place } from './buffers'
import type { FabricCosts } from './costs'
import { FlowDraft } from './flow-draft'
import type { LinkTally } from './link-tally'
import { MultiWriter, type Carrier } from './multi-write'
import { Plan, type FlowIndex, type FlowShape } from './plan'

const WRITES_PER_REPORT = 1 << 15
const UNSHAPED: FlowShape = { channels: [], weights: [], latencyNs: 0 }

/** What the plans of one program share. */
export interface PlanTools {
  routes: Routes
  costs: FabricCosts
  tally: LinkTally
  plainShapes: Map<Route, FlowShape>
  keepsMoves: boolean
  onProgress?: () => void
}

interface OpenFlow {
  flow: FlowIndex
  draft: FlowDraft
}

/** Turns an algorithm's writes into flows. */
export class PlanWriter implements Carrier {
  readonly plan = new Plan()
  readonly topology: Topology
  readonly routes: Routes
  readonly costs: FabricCosts
  private readonly multiWriter: MultiWriter
  private readonly bitmapWeight: number
  private streaming?: { after: readonly FlowIndex[]; flows: Map<number, OpenFlow> }
  /** The write that is on its way. */
  private open!: OpenFlow
  private source!: Place
  private bytes = 0
  private reached: number[] = []

  constructor(
    private readonly tools: PlanTools,
    domainRanks: number,
  ) {
    this.routes = tools.routes
    this.costs = tools.costs
    this.topology = tools.routes.topology
    this.multiWriter = new MultiWriter(tools.routes, this)
    this.bitmapWeight = tools.costs.bitmapWeight(domainRanks)
  }

  write(
    from: Place,
    to: Place,
    after: readonly FlowIndex[],
    via: number | undefined,
    add: boolean,
  ): FlowIndex {
    if (via !== undefined) return this.multiWrite(from, [to], after, via, add)
    const route = this.routes.between(from.rank, to.rank)
    let flow: FlowIndex
    if (this.streaming || route.relays.length > 0) {
      this.begin(from, to.rank, after)
      flow = this.end(this.cross(route, false))
    } else {
      flow = this.writePlainly(from, route, after)
    }
    if (this.tools.keepsMoves) this.plan.moves.push({ flow, from, to, add })
    return flow
  }

  multiWrite(
    from: Place,
    to: readonly Place[],
    after: readonly FlowIndex[],
    via: number | undefined,
    add: boolean,
  ): FlowIndex {
    const { multiWriter, plan } = this
    this.begin(from, via ?? from.rank, after)
    for (const { rank } of to) multiWriter.destinations.add(rank)
    const flow = this.end(multiWriter.send(from.rank, via))
    if (!this.tools.keepsMoves) return flow
    const targets = Map.groupBy(to, ({ rank }) => rank)
    for (const rank of this.reached)
      for (const place of targets.get(rank) ?? []) plan.moves.push({ flow, from, to: place, add })
    const visits = Map.groupBy(this.reached.splice(0), (rank) => rank)
    for (const rank of targets.keys()) if (visits.get(rank)?.length !== 1) plan.misdeliveries++
    return flow
  }

  stream(body: () => void, after: readonly FlowIndex[]): FlowIndex[] {
    if (this.streaming) throw new InputError('A stream cannot hold another stream.')
    const flows = new Map<number, OpenFlow>()
    this.streaming = { after, flows }
    body()
    this.streaming = undefined
    return [...flows.values()].map((open) => this.close(open))
  }

  cross(route: Route, hasBitmap: boolean): number {
    const { open, source, bytes } = this
    this.count(route, source, bytes, open.flow)
    open.draft.load(route, hasBitmap ? bytes * this.bitmapWeight : bytes)
    let delayNs = this.costs.hasLatency ? route.latencyNs : 0
    for (const rank of route.relays) delayNs += this.relay(rank, 1)
    return delayNs
  }

  relay(rank: number, copies: number): number {
    const channel = this.topology.channelOf(rank, 'relay')
    this.tools.tally.add(channel, this.source, this.bytes, this.plan.wave.values[this.open.flow])
    this.open.draft.load(channel, this.costs.relayNs(this.bytes, copies))
    return this.costs.wakeNs
  }

  deliver(rank: number): void {
    if (this.tools.keepsMoves) this.reached.push(rank)
  }

  /** Most writes are of this kind, and those on one route share their shape. */
  private writePlainly(from: Place, route: Route, after: readonly FlowIndex[]): FlowIndex {
    const { plainShapes } = this.tools
    let shape = plainShapes.get(route)
    if (!shape) {
      const latencyNs = this.costs.hasLatency ? route.latencyNs : 0
      shape = { channels: route.channels, weights: route.channels.map(() => 1), latencyNs }
      plainShapes.set(route, shape)
    }
    const bytes = bytesOf(from)
    const flow = this.plan.add(shape, bytes, after)
    this.count(route, from, bytes, flow)
    this.noteWrite()
    return flow
  }

  private begin(from: Place, target: number, after: readonly FlowIndex[]): void {
    const { streaming } = this
    if (streaming && after.length > 0)
      throw new InputError('Give after to the stream, not to a write inside it.')
    const key = from.rank * this.topology.ranks + target
    let open = streaming?.flows.get(key)
    if (!open) {
      open = { flow: this.plan.add(UNSHAPED, 0, streaming?.after ?? after), draft: new FlowDraft() }
      streaming?.flows.set(key, open)
    }
    this.open = open
    this.source = from
    this.bytes = bytesOf(from)
    open.draft.bytes += this.bytes
    this.noteWrite()
  }

  private end(delayNs: number): FlowIndex {
    const { open } = this
    open.draft.latencyNs = Math.max(open.draft.latencyNs, delayNs)
    return this.streaming ? open.flow : this.close(open)
  }

  private close({ flow, draft }: OpenFlow): FlowIndex {
    this.plan.shapes[flow] = draft.shape()
    this.plan.bytes.values[flow] = draft.bytes
    return flow
  }

  private count({ channels }: Route, source: Place, bytes: number, flow: FlowIndex): void {
    const wave = this.plan.wave.values[flow]
    for (const channel of channels) this.tools.tally.add(channel, source, bytes, wave)
  }

  private noteWrite(): void {
    if (++this.plan.writes % WRITES_PER_REPORT === 0) this.tools.onProgress?.()
  }
}
