import type { Chip } from '../../chips/schema'
import type { OpenRun } from '../../run/run'
import type { Component, Workload } from './component'
import { simulatedWorkload } from './simulated'
import { DEFAULT_THRESHOLDS, judge, type Judgement, type Thresholds } from './verdict'

const MAX_POINTS = 7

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

export function rooflineOfWorkload(
  workload: Workload,
  chosen: Partial<Thresholds> = {},
): Roofline | undefined {
  const given = Object.entries(chosen).filter(([, value]) => value !== undefined)
  const thresholds = { ...DEFAULT_THRESHOLDS, ...Object.fromEntries(given) }
  const judgement = judge(workload.components, thresholds)
  return judgement && { ...workload, ...judgement, thresholds, points: pointsOf(workload) }
}

export interface RooflineOptions {
  thresholds?: Partial<Thresholds>
  /** For a measured run: the chip whose peaks apply, and which of its operators to judge. */
  chip?: Chip
  task?: number
}

/** Undefined where the run does not say how busy its pipes were. */
export function rooflineOf(run: OpenRun, { thresholds }: RooflineOptions = {}): Roofline | undefined {
  const usage = run.part('usage')
  const workload = usage && simulatedWorkload(usage, run.summary.durationUs * 1000, run.part('chip'))
  return workload && rooflineOfWorkload(workload, thresholds)
}
