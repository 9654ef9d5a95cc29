import type { Chip } from '../../chips/schema'
import type { OpenRun } from '../../run/run'
import { checkTask } from '../capture/task-selection'
import { percent } from '../wording'
import type { Component, Workload } from './component'
import { opProfileWorkload } from './measured/op-profile'
import { Peaks } from './measured/pipes'
import { readingOfTask, taskWorkload } from './measured/task'
import { simulatedWorkload } from './simulated'
import { DEFAULT_THRESHOLDS, judge, REMEDIES, type Judgement, type Thresholds } from './verdict'

const MAX_POINTS = 7
/** The busiest core over the mean. */
const UNEVEN_FROM = 1.3

/** A compute unit against a pipe that feeds or drains it. Rates are those of all the cores that run. */
export interface RooflinePoint {
  compute: string
  transfer: string
  opsPerByte: number
  opsPerNs: number
  /** The flat and the sloping roof over this point. */
  ceilingOpsPerNs: number
  ceilingBytesPerNs: number
  /** How near the point is to the lower of them. */
  utilisation: number
}

export interface Roofline extends Workload, Judgement {
  thresholds: Thresholds
  remedies: string[]
  /** The nearest to its roof first. */
  points: RooflinePoint[]
}

/** A pipe inside the core feeds only the matrix unit. */
function canPair(compute: Component, transfer: Component): boolean {
  return (
    compute.role === 'compute' &&
    transfer.role === 'transfer' &&
    compute.coreKind === transfer.coreKind &&
    Boolean(transfer.reachesGlobalMemory || compute.isMatrixUnit)
  )
}

function pointsOf({ components, timeNs }: Workload): RooflinePoint[] {
  const working = components.filter(({ amount, idealNs }) => amount > 0 && idealNs > 0)
  const hasOuterPipes = working.some(({ reachesGlobalMemory }) => reachesGlobalMemory)
  const transfers = hasOuterPipes ? working : working.map((pipe) => ({ ...pipe, reachesGlobalMemory: true }))
  return working
    .flatMap((compute) =>
      transfers
        .filter((transfer) => canPair(compute, transfer))
        .map((transfer) => ({
          compute: compute.name,
          transfer: transfer.name,
          opsPerByte: compute.amount / transfer.amount,
          opsPerNs: (compute.amount * compute.cores) / timeNs,
          ceilingOpsPerNs: compute.ceilingPerNs * compute.cores,
          ceilingBytesPerNs: transfer.ceilingPerNs * transfer.cores,
          utilisation: Math.max(compute.utilisation, transfer.utilisation),
        })),
    )
    .sort((a, b) => b.utilisation - a.utilisation || b.opsPerNs - a.opsPerNs)
    .slice(0, MAX_POINTS)
}

function imbalanceNotes({ components, timeNs }: Workload, { component }: Judgement): string[] {
  const { longestActiveNs = 0, activeNs } = components.find(({ name }) => name === component)!
  return longestActiveNs > UNEVEN_FROM * activeNs
    ? [
        `The cores have uneven work: on the busiest, ${component} is busy for ${percent(longestActiveNs / timeNs)} of the time. The figures are means over the cores.`,
      ]
    : []
}

export function rooflineOfWorkload(
  workload: Workload,
  chosen: Partial<Thresholds> = {},
): Roofline | undefined {
  const given = Object.entries(chosen).filter(([, value]) => value !== undefined)
  const thresholds = { ...DEFAULT_THRESHOLDS, ...Object.fromEntries(given) }
  const judgement = judge(workload.components, thresholds)
  if (!judgement) return undefined
  const notes = [...imbalanceNotes(workload, judgement), ...workload.notes]
  return {
    ...workload,
    ...judgement,
    notes,
    thresholds,
    remedies: REMEDIES[judgement.verdict],
    points: pointsOf(workload),
  }
}

export interface RooflineOptions {
  thresholds?: Partial<Thresholds>
  /** For a measured run: the chip whose peaks apply, and which of its operators to judge. */
  chip?: Chip
  task?: number
}

function workloadOf(run: OpenRun, { chip, task }: RooflineOptions): Workload | undefined {
  const usage = run.part('usage')
  if (usage && task === undefined)
    return simulatedWorkload(usage, run.summary.durationUs * 1000, run.part('chip'))
  const peaks = chip && new Peaks(chip)
  const profile = run.part('opProfile')
  if (profile) return opProfileWorkload(profile, peaks)
  const tasks = run.part('tasks')
  if (!tasks || (task === undefined && tasks.count !== 1)) return undefined
  checkTask(tasks, task ?? 0)
  return taskWorkload(tasks, readingOfTask(tasks, task ?? 0), peaks)
}

/** Undefined where the run does not say how busy its pipes were, or has many operators and none is chosen. */
export function rooflineOf(run: OpenRun, options: RooflineOptions = {}): Roofline | undefined {
  const workload = workloadOf(run, options)
  return workload && rooflineOfWorkload(workload, options.thresholds)
}
