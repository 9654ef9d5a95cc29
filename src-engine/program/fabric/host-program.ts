import type { Routes } from '../../chips/fabric/routes'
import type { Topology } from '../../chips/fabric/topology'
import type { Site } from '../../run/steps'
import type { Space } from '../memory'
import type { Program } from '../program'
import type { Allocation, Buffer, Place } from './buffers'
import type { Exchange } from './exchange'

/** A host thread or a queue: it does one thing at a time, in order. */
export interface Lane {
  rank: number
  name: string
  isHost: boolean
  /** Among kernels that wait for the cores of one rank, the lowest number goes first. */
  priority: number
}

/** Moves the data of a collective. It is written once for all ranks. */
export type Algorithm = (c: Exchange) => void

/** Calls `arrives` for each range that a collective must move. Ranges that share a destination are summed. */
export type Outcome = (arrives: (to: Place, from: Place) => void) => void

export interface CollectiveWork {
  kind: 'collective'
  ranks: number[]
  send?: Buffer
  receive?: Buffer
  algorithm: Algorithm
  /** The built-in algorithms that could stand in for it. */
  builtIn?: Record<string, Algorithm>
  outcome?: Outcome
  /** Partial sums may land in the result many times. */
  reduces?: boolean
}

export interface KernelWork {
  kind: 'kernel'
  program: Program
  /** By the name of the kernel's tensor. */
  args: Record<string, Place>
}

/** Without `from`, it fills `to` with `value`. */
export interface CopyWork {
  kind: 'copy'
  to: Place
  from?: Place
  value?: number
}

export type Work =
  | CollectiveWork
  | KernelWork
  | CopyWork
  /** The host hands work to a queue, at the cost of this entry of the topology's `launchNs`. */
  | { kind: 'launch'; cost: 'plain' | 'event' | 'graph' }
  | { kind: 'busy'; ns: number }
  /** Takes no time: an event, a signal, or a wait for one. */
  | { kind: 'mark' }

/** One lane's part in an operation. */
export interface Entry {
  lane: Lane
  site: Site
  /** What comes before it on its lane, and its launch. */
  after: Operation[]
  /** What it waits for on other lanes. */
  awaited: Operation[]
}

/** It starts when all of its entries can. Only a collective has more than one. */
export interface Operation {
  index: number
  name: string
  work: Work
  entries: Entry[]
}

/** Hosts that put kernels, copies and collectives on the queues of a topology's ranks. */
export interface HostProgram extends Program {
  issueModel: 'fabric'
  topology: Topology
  routes: Routes
  lanes: Lane[]
  operations: Operation[]
  timers: { name: string; from: Operation; to: Operation }[]
  /** The entry of `tensors` that holds a rank's part of an allocation. */
  spaceOf(allocation: Allocation, rank: number): Space
}

export const isHostProgram = (program: Program): program is HostProgram => program.issueModel === 'fabric'

export const predecessorsOf = ({ entries }: Operation): Operation[] =>
  entries.flatMap(({ after, awaited }) => [...after, ...awaited])

/** Such as "rank 3" or "ranks 0-2, 5". */
export function ranksText(ranks: number[]): string {
  const runs: [number, number][] = []
  for (const rank of ranks.toSorted((a, b) => a - b)) {
    const last = runs.at(-1)
    if (last?.[1] === rank - 1) last[1] = rank
    else runs.push([rank, rank])
  }
  const listed = runs.map(([first, last]) => (first === last ? first : `${first}-${last}`))
  return `${ranks.length === 1 ? 'rank' : 'ranks'} ${listed.join(', ')}`
}
