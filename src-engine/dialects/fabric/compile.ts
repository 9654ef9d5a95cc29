import { Routes } from '../../chips/fabric/routes'
import { Topology } from '../../chips/fabric/topology'
import type { ChipWithMember } from '../../chips/resolve'
import { InputError } from '../../errors'
import { bytesOf, type Allocation } from '../../program/fabric/buffers'
import type { HostProgram } from '../../program/fabric/host-program'
import type { TensorDeclaration } from '../../program/memory'
import type { Reference } from '../../program/program'
import { Host } from './host'
import { Job } from './job'
import { Launchables } from './launchables'
import { Ledger } from './ledger'

export interface Hosts {
  /** Runs once for each host thread. */
  host(h: Host): void
  /** By default one for each rank. One host may also feed the queues of many ranks. */
  hosts?: number
  /** The outputs from the inputs, each by name and then by rank. Collectives are checked without one. */
  reference?(inputs: Record<string, Float64Array[]>): Record<string, ArrayLike<number>[]>
}

const tensorName = (buffer: string, rank: number): string => `${buffer} on rank ${rank}`

/** A check sees each rank's part of a buffer as a tensor of its own. */
function tensorsOf(allocation: Allocation, ranks: number, comparedRanks: number): TensorDeclaration[] {
  const { name, dtype, length, role, fill, tolerance } = allocation
  return Array.from({ length: ranks }, (_, rank) => ({
    space: { name: tensorName(name, rank), bytes: bytesOf({ allocation, length }), scope: 'chip' },
    role: role === 'output' && rank >= comparedRanks ? 'workspace' : role,
    dtype,
    length,
    tolerance,
    fill: fill && ((index, random) => fill(index, rank, random)),
  }))
}

function referenceOf({ reference }: Hosts, { allocations, ranks }: Job): Reference {
  return (tensors) => {
    const seeded = allocations.filter(({ name }) => tensorName(name, 0) in tensors)
    const byRank = (name: string): Float64Array[] =>
      Array.from({ length: ranks }, (_, rank) => tensors[tensorName(name, rank)])
    const outputs = reference?.(Object.fromEntries(seeded.map(({ name }) => [name, byRank(name)]))) ?? {}
    return Object.fromEntries(
      Object.entries(outputs).flatMap(([name, parts]) =>
        parts.map((part, rank) => [tensorName(name, rank), part]),
      ),
    )
  }
}

/** Runs every host's function, and gathers what they ask for. */
export function compileJob(chip: ChipWithMember, build: (job: Job) => Hosts): HostProgram {
  const topology = new Topology(chip)
  const job = new Job(topology, chip.member?.globalMemoryBytes)
  const hosts = build(job)
  if (typeof hosts?.host !== 'function') throw new InputError('build must return a host function.')
  const { hosts: count = job.ranks } = hosts
  if (!Number.isInteger(count) || count < 1 || count > job.ranks)
    throw new InputError(`On ${chip.id}, hosts must be from 1 to ${job.ranks}, not ${count}.`)
  const ledger = new Ledger(topology)
  const launchables = new Launchables(chip)
  for (let rank = 0; rank < count; rank++) {
    const host = new Host(ledger, launchables, rank)
    if ((hosts.host(host) as unknown) instanceof Promise)
      throw new InputError('A host function cannot be async.')
    host.close()
  }
  ledger.close()
  const usedRanks = ledger.lanes.reduce((ranks, { rank }) => Math.max(ranks, rank + 1), 0)
  const comparedRanksOf = ({ side }: Allocation): number =>
    !hosts.reference ? 0 : side === 'rank' ? usedRanks : count
  const tensors = new Map(
    job.allocations.map((allocation) => [
      allocation,
      tensorsOf(allocation, job.ranks, comparedRanksOf(allocation)),
    ]),
  )
  const { lanes, operations, timers } = ledger
  return {
    issueModel: 'fabric',
    chip,
    topology,
    routes: new Routes(topology),
    lanes,
    operations,
    timers,
    tensors: [...tensors.values()].flat(),
    reference: referenceOf(hosts, job),
    spaceOf(allocation, rank) {
      if (!tensors.has(allocation)) tensors.set(allocation, tensorsOf(allocation, job.ranks, 0))
      return tensors.get(allocation)![rank].space
    },
  }
}
