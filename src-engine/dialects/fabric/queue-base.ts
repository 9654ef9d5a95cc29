import { InputError } from '../../errors'
import type { Lane, Operation, Work } from '../../program/fabric/host-program'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { Item, Ledger } from './ledger'

export const MARK: Work = { kind: 'mark' }

interface GraphNode {
  item: Item
  queue: QueueBase
  after: GraphNode[]
}

/** Work that was captured, and can be replayed for the price of one launch. */
export class Graph {
  readonly nodes: GraphNode[] = []
  /** While it is captured: each queue that takes part, and what that queue's next node comes after. */
  readonly tails = new Map<QueueBase, GraphNode[]>()
  lastReplay?: Operation

  constructor(
    readonly name: string,
    readonly origin: QueueBase,
  ) {}
}

/** A point in a queue. Waits refer to where it was last recorded. */
export class Event {
  operation?: Operation
  captured?: { graph: Graph; nodes: GraphNode[] }

  constructor(readonly name: string) {}
}

/** How a queue reaches the host thread that feeds it. */
export interface Feeder {
  ledger: Ledger
  launch(item: Item, cost: 'plain' | 'event' | 'graph'): Operation
}

/** The order of a queue's work: events, signals, capture and replay. */
export class QueueBase {
  /** Its last operation so far. */
  tail?: Operation
  private capturing?: Graph

  constructor(
    protected readonly feeder: Feeder,
    readonly lane: Lane,
  ) {}

  get rank(): number {
    return this.lane.rank
  }

  get isCapturing(): boolean {
    return this.capturing !== undefined
  }

  /** Marks the end of the work so far. */
  record(event = new Event('event')): Event {
    const { capturing: graph } = this
    event.captured = graph && { graph, nodes: graph.tails.get(this)! }
    event.operation = graph ? undefined : this.enqueue({ name: event.name, work: MARK })
    return event
  }

  /** Holds later work until the event. One that was never recorded holds nothing. */
  wait({ name, operation, captured }: Event): void {
    if (captured) return this.joinCapture(name, captured)
    if (operation && this.capturing)
      throw new InputError(
        `A captured queue cannot wait for ${name}, which was recorded outside the capture.`,
      )
    if (operation) this.enqueue({ name, work: MARK }, [operation])
  }

  /** Tells another rank that the work so far is done. */
  notify(to: number, tag = 'done'): void {
    const signal = { from: this.rank, to: this.feeder.ledger.rankOf(to), tag, role: 'notice' } as const
    this.enqueue({ name: `signal "${tag}"`, work: MARK, signal })
  }

  /** Holds later work until the matching `notify` of another rank, whenever that is called. */
  waitForSignal(from: number, tag = 'done'): void {
    const signal = { from: this.feeder.ledger.rankOf(from), to: this.rank, tag, role: 'wait' } as const
    this.enqueue({ name: `signal "${tag}"`, work: MARK, signal })
  }

  /** From here on work is kept, not run. A queue that waits for a captured event joins the capture. */
  beginCapture(name = 'graph'): void {
    if (this.capturing) throw new InputError(`${this.lane.name} is already being captured.`)
    this.capturing = new Graph(name, this)
    this.capturing.tails.set(this, [])
  }

  endCapture(): Graph {
    const graph = this.capturing
    if (graph?.origin !== this) throw new InputError(`No capture was begun on ${this.lane.name}.`)
    const joined = new Set(graph.tails.get(this))
    for (const node of joined) for (const earlier of node.after) joined.add(earlier)
    const loose = graph.nodes.find((node) => !joined.has(node))
    if (loose)
      throw new InputError(
        `${loose.queue.lane.name} was forked in this capture, and ${this.lane.name} never waits for its ${loose.item.name}.`,
      )
    for (const queue of graph.tails.keys()) queue.capturing = undefined
    graph.tails.clear()
    return graph
  }

  capture(body: () => void, name?: string): Graph {
    this.beginCapture(name)
    body()
    return this.endCapture()
  }

  /** Runs a graph after this queue's earlier work and after its own last run. Inside a capture it nests. */
  replay(graph: Graph): void {
    if (graph.origin.rank !== this.rank)
      throw new InputError(`${graph.name} was captured on rank ${graph.origin.rank}, and replays only there.`)
    if (this.capturing) return this.nest(graph, this.capturing)
    const { ledger } = this.feeder
    const item: Item = { name: graph.name, work: MARK, site: kernelRuntime.site }
    const launch = this.feeder.launch(item, 'graph')
    const start = ledger.add(item, this.lane, [this.tail, launch], graph.lastReplay ? [graph.lastReplay] : [])
    const made = new Map<GraphNode, Operation>()
    for (const node of graph.nodes) {
      const { lane } = node.queue === graph.origin ? this : node.queue
      const on = (isOwn: boolean): Operation[] =>
        node.after.filter(({ queue }) => (queue === node.queue) === isOwn).map((one) => made.get(one)!)
      made.set(node, ledger.add(node.item, lane, [start, ...on(true)], on(false)))
    }
    const own = graph.nodes.filter(({ queue }) => queue === graph.origin).map((node) => made.get(node))
    this.tail = graph.lastReplay = ledger.add(item, this.lane, [start, ...own], [...made.values()])
  }

  /** Returns nothing while it is captured. */
  protected enqueue(unplaced: Omit<Item, 'site'>, awaited?: Operation[]): Operation | undefined {
    const item = { ...unplaced, site: kernelRuntime.site }
    const { capturing: graph, feeder } = this
    if (!graph) {
      const launch = feeder.launch(item, item.work.kind === 'mark' ? 'event' : 'plain')
      return (this.tail = feeder.ledger.add(item, this.lane, [this.tail, launch], awaited))
    }
    const node = { item, queue: this, after: graph.tails.get(this)! }
    graph.nodes.push(node)
    graph.tails.set(this, [node])
    return undefined
  }

  private joinCapture(name: string, { graph, nodes }: NonNullable<Event['captured']>): void {
    if (graph.tails.size === 0) throw new InputError(`${name} was recorded in a capture that has ended.`)
    if (this.capturing && this.capturing !== graph)
      throw new InputError(`${this.lane.name} is in another capture than ${name}.`)
    this.capturing = graph
    graph.tails.set(this, [...(graph.tails.get(this) ?? []), ...nodes])
  }

  private nest(child: Graph, parent: Graph): void {
    const before = parent.tails.get(this)!
    const copies = new Map<GraphNode, GraphNode>()
    for (const node of child.nodes) {
      const after = [...before, ...node.after.map((earlier) => copies.get(earlier)!)]
      copies.set(node, { item: node.item, queue: node.queue === child.origin ? this : node.queue, after })
      parent.nodes.push(copies.get(node)!)
    }
    parent.tails.set(this, [...before, ...copies.values()])
  }
}
