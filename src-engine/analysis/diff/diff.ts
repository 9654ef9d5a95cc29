import { sum } from '../../arithmetic'
import { InputError } from '../../errors'
import type { OpenRun, RunId } from '../../run/run'
import { accountOf } from './account'
import { caveatsOf } from './caveats'
import { mapBoth, type Both } from './keys'
import { sliceTotals } from './lanes'
import { durationUs, operatorRows, type Operators } from './operators'
import { pipeRows, pipeTotals, stallTotals } from './pipes'
import { joinTotals, ranked, ROW_KINDS, type DiffRow } from './rows'
import { settingChanges, type SettingChange } from './settings'
import { isKernel, sideOf, type Side } from './side'
import { isCutShort, stepRows } from './steps'

export interface DiffOptions {
  /** Of captures, compare only the operators whose name, type or shapes hold these words. */
  operator?: string
  /** Compare captures from start to end, rather than by the time of their operators. */
  elapsed?: boolean
  /** Of each kind. */
  maxRows?: number
}

/** Which time is compared: of one kernel call, the sum over the operators, or from start to end. */
export type Measure = 'kernel' | 'operators' | 'elapsed'

/** One run against the baseline. A positive change is time lost. */
export interface RunDiff {
  run: RunId
  name: string
  measure: Measure
  baselineUs: number
  us: number
  deltaUs: number
  /** Of the baseline's time. Null where that is 0 and this run's is not. */
  deltaPercent: number | null
  /** Where the time went, in a few sentences. */
  account: string[]
  /** What makes the comparison less than fair. */
  caveats: string[]
  settings: SettingChange[]
  rows: DiffRow[]
}

function isOneOperator({ stems, shapes }: Operators): boolean {
  return stems.length > 0 && stems.every((stem, at) => stem === stems[0] && shapes[at] === shapes[0])
}

/** A kernel stands against one call, and so do two captures of one kernel each. */
function measureOf(sides: Both<Side>, { elapsed }: DiffOptions): Measure {
  if (sides.every(isKernel)) return 'kernel'
  if (elapsed || !sides.every((side) => isKernel(side) || side.operators)) return 'elapsed'
  const isOneCall = sides.some(isKernel)
    ? sides.every(({ operators }) => !operators || isOneOperator(operators))
    : sides.every(({ operators }) => operators!.order.length === 1)
  return isOneCall ? 'kernel' : 'operators'
}

const callsIn = ({ operators }: Side, measure: Measure): number =>
  (measure === 'kernel' && operators?.order.length) || 1

function timeUs(side: Side, measure: Measure): number {
  const { run, operators } = side
  if (!operators || measure === 'elapsed') return run.summary.durationUs
  return sum(operators.order.map((_, at) => durationUs(operators, at))) / callsIn(side, measure)
}

function rowsOf(sides: Both<Side>, measure: Measure): DiffRow[] {
  const [before, after] = mapBoth(sides, ({ operators }) => operators)
  const runs = mapBoth(sides, ({ run }) => run)
  const explaining = before && after ? operatorRows([before, after]) : stepRows(runs)
  const bySlice =
    explaining.length === 0 && runs[0].summary.origin === runs[1].summary.origin && !runs.some(isCutShort)
  const timelines = mapBoth(runs, (run) => (bySlice ? run.part('timeline') : undefined))
  return [
    ...explaining,
    ...pipeRows(mapBoth(sides, (side) => pipeTotals(side.run, side.operators, callsIn(side, measure)))),
    ...joinTotals('stall', mapBoth(runs, stallTotals)),
    ...joinTotals(
      'slice',
      mapBoth(timelines, (timeline) => timeline && sliceTotals(timeline)),
    ),
  ]
}

/** Compares whatever both runs hold. */
export function diffRuns(baseline: OpenRun, other: OpenRun, options: DiffOptions = {}): RunDiff {
  const sides = mapBoth([baseline, other], (run) => sideOf(run, options.operator))
  if (options.operator && !sides.some(({ operators }) => operators?.order.length))
    throw new InputError(
      `Neither ${baseline.id} nor ${other.id} has an operator that matches "${options.operator}".`,
    )
  const measure = measureOf(sides, options)
  const [baselineUs, us] = mapBoth(sides, (side) => timeUs(side, measure))
  const deltaUs = us - baselineUs
  const rows = rowsOf(sides, measure)
  const times = {
    measure,
    baselineUs,
    us,
    deltaUs,
    deltaPercent: deltaUs === 0 ? 0 : baselineUs > 0 ? (100 * deltaUs) / baselineUs : null,
  }
  return {
    run: other.id,
    name: other.summary.name,
    ...times,
    account: accountOf([baseline, other], times, rows),
    caveats: caveatsOf(sides, measure),
    settings: settingChanges([baseline, other]),
    rows: ROW_KINDS.flatMap((kind) =>
      ranked(
        rows.filter((row) => row.kind === kind),
        options.maxRows,
      ),
    ),
  }
}
