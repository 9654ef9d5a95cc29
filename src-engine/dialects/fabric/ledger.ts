import type { Topology } from '../../chips/fabric/topology'
import { InputError } from '../../errors'
import {
  ranksText,
  type Entry,
  type HostProgram,
  type Lane,
  type Operation,
  type Work,
} from '../../program/fabric/host-program'
import { KernelFault } from '../../program/kernel-runtime'
import type { Site } from '../../run/steps'

const MAX_ENTRIES = 500_000

/** What a call asks for, before it has a place among the operations. */
export interface Item {
  name: string
  work: Work
  site: Site
  /** For a collective: what every rank must agree on. */
  terms?: string
  /** The nth wait on a signal is released by its nth notice. */
  signal?: { from: number; to: number; tag: string; role: 'notice' | 'wait' }
}

interface Group {
  calls: { operation: Operation; terms?: string }[]
  callsByRank: Map<number, number>
}

/** Collects the operations of all hosts, and pairs those that meet across ranks. */
export class Ledger {
  readonly lanes: Lane[] = []
  readonly operations: Operation[] = []
  readonly timers: HostProgram['timers'] = []
  private readonly groups = new Map<number[], Group>()
  private readonly lists = new Map<string, number[]>()
  private readonly everyRank: number[]
  private lastList?: number[]
  private readonly signals = new Map<string, { notices: Operation[]; waits: [Operation, Item][] }>()
  private entries = 0

  constructor(readonly topology: Topology) {
    this.everyRank = Array.from({ length: topology.ranks }, (_, rank) => rank)
  }

  /** Checks a group. Equal lists come back as one array, by which their collectives are paired. */
  groupOf(ranks: readonly number[] = this.everyRank): number[] {
    const seen = this.lastList
    if (seen?.length === ranks.length && seen.every((rank, at) => rank === ranks[at])) return seen
    const list = ranks.map((rank) => this.rankOf(rank))
    if (new Set(list).size < list.length) throw new InputError(`A rank stands twice in the group ${list}.`)
    const key = list.join()
    if (!this.lists.has(key)) this.lists.set(key, list)
    return (this.lastList = this.lists.get(key)!)
  }

  rankOf(rank: number): number {
    const { id, ranks } = this.topology
    if (Number.isInteger(rank) && rank >= 0 && rank < ranks) return rank
    throw new InputError(`There is no rank ${rank}: ${id} has ranks 0 to ${ranks - 1}.`)
  }

  addLane(lane: Lane): Lane {
    this.count()
    this.lanes.push(lane)
    return lane
  }

  add(item: Item, lane: Lane, after: (Operation | undefined)[], awaited: Operation[] = []): Operation {
    this.count()
    const entry: Entry = { lane, site: item.site, after: after.filter((one) => one !== undefined), awaited }
    const operation =
      item.work.kind === 'collective' ? this.join(item, item.work.ranks, lane) : this.create(item)
    operation.entries.push(entry)
    if (item.signal) {
      const { from, to, tag, role } = item.signal
      const key = `${from} ${to} ${tag}`
      if (!this.signals.has(key)) this.signals.set(key, { notices: [], waits: [] })
      if (role === 'notice') this.signals.get(key)!.notices.push(operation)
      else this.signals.get(key)!.waits.push([operation, item])
    }
    return operation
  }

  /** Refuses whatever still lacks its other side. */
  close(): void {
    for (const { notices, waits } of this.signals.values()) {
      for (const [nth, [wait, { signal, site }]] of waits.entries()) {
        const { from, to, tag } = signal!
        const sent =
          notices.length === 0 ? 'never sends it' : `sends only ${notices.length} for ${waits.length} waits`
        if (!notices[nth])
          throw new KernelFault(
            `Deadlock: rank ${to} waits for signal "${tag}", and rank ${from} ${sent}.`,
            site,
          )
        wait.entries[0].awaited = [...wait.entries[0].awaited, notices[nth]]
      }
    }
    for (const { name, work, entries } of this.operations) {
      if (work.kind !== 'collective' || entries.length === work.ranks.length) continue
      const joined = entries.map(({ lane }) => lane.rank)
      const missing = work.ranks.filter((rank) => !joined.includes(rank))
      throw new KernelFault(
        `Deadlock: ${ranksText(missing)} never ${missing.length === 1 ? 'joins' : 'join'} ${name}, so ${ranksText(joined)} would wait for ever.`,
        entries[0].site,
      )
    }
  }

  private count(): void {
    if (++this.entries > MAX_ENTRIES)
      throw new InputError(`The hosts make over ${MAX_ENTRIES} calls. Look for a loop that never ends.`)
  }

  private create({ name, work }: Item): Operation {
    const operation = { index: this.operations.length, name, work, entries: [] }
    this.operations.push(operation)
    return operation
  }

  /** Each rank's nth call on a group is the same collective. */
  private join(item: Item, ranks: number[], { rank }: Lane): Operation {
    if (!this.groups.has(ranks)) this.groups.set(ranks, { calls: [], callsByRank: new Map() })
    const { calls, callsByRank } = this.groups.get(ranks)!
    const nth = callsByRank.get(rank) ?? 0
    callsByRank.set(rank, nth + 1)
    const { operation, terms } = (calls[nth] ??= { operation: this.create(item), terms: item.terms })
    if (terms === item.terms) return operation
    throw new KernelFault(
      `As collective ${nth + 1} of ${ranksText(ranks)}, rank ${rank} calls ${item.terms}, but rank ${operation.entries[0].lane.rank} calls ${terms}.`,
      item.site,
    )
  }
}
