import { sum } from '../../arithmetic'
import type { Recorded } from '../../run/recorder'
import type { Program } from '../program'
import type { HostProgram, Operation } from './host-program'
import type { Planner } from './planner'

/** What a launched kernel takes on its own chip. */
export interface KernelTime {
  ns: number
  predictedNs(): number
  /** How many cores of each kind it holds. */
  cores: Record<string, number>
  instructions: number
  issued: number
  /** What its busiest pipe does, over all cores, and the least time for that. */
  work?: { unit: string; amount: number; idealNs: number }
}

/** A host program under one set of effects. */
export interface JobModel {
  program: HostProgram
  planner: Planner
  timeKernel(kernel: Program): KernelTime
}

/** A job with more writes is simulated only once. */
const MAX_REPEATED_WRITES = 50_000

export const isQuickToRepeat = ({ program, planner }: JobModel): boolean =>
  sum(program.operations.map((operation) => planner.planOf(operation)?.writes ?? 1)) <= MAX_REPEATED_WRITES

export type LaneWork = NonNullable<Recorded['work']> & { idealNs: number }

const RESOURCES = {
  collective: { name: 'collective', unit: 'B' },
  copy: { name: 'copy', unit: 'B' },
  busy: { name: 'given work', unit: 'ns' },
  kernelBytes: { name: 'kernel transfers', unit: 'B' },
  kernelOperations: { name: 'kernel arithmetic', unit: 'op' },
}

/** What an operation does for each of its lanes. */
export function laneWorkOf({ planner, timeKernel }: JobModel, operation: Operation): LaneWork | undefined {
  const { work, entries } = operation
  if (work.kind === 'busy') return { resource: RESOURCES.busy, amount: work.ns, idealNs: work.ns }
  if (work.kind === 'kernel') {
    const done = timeKernel(work.program).work
    return (
      done && { ...done, resource: done.unit === 'B' ? RESOURCES.kernelBytes : RESOURCES.kernelOperations }
    )
  }
  if (work.kind !== 'collective' && work.kind !== 'copy') return undefined
  const { sent, time } = planner.planOf(operation)!
  return { resource: RESOURCES[work.kind], amount: sent.bytes / entries.length, idealNs: time.leastNs }
}
