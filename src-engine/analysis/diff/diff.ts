import { sum } from '../../arithmetic'
import { InputError } from '../../errors'
import type { OpenRun, RunId } from '../../run/run'
import { accountOf } from './account'
import { mapBoth, type Both } from './keys'
import { sliceTotals } from './lanes'
import { durationUs, operatorRows, operatorsOf, type Operators } from './operators'
import { pipeTotals, stallTotals } from './pipes'
import { joinTotals, ranked, ROW_KINDS, type DiffRow } from './rows'
import { settingChanges, type SettingChange } from './settings'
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

interface Side {
  run: OpenRun
  operators?: Operators
}

function sideOf(run: OpenRun, { operator }: DiffOptions): Side {
  const tasks = run.part('tasks')
  if (!tasks || tasks.count === 0) return { run }
  return { run, operators: operatorsOf(tasks, operator) }
}

const isKernel = ({ run, operators }: Side): boolean => !operators && run.summary.origin === 'simulated'

function isOneOperator({ stems, shapes }: Operators): boolean {
  return stems.length > 0 && stems.every((stem, at) => stem === stems[0] && shapes[at] === shapes[0])
}

function measureOf(sides: Both<Side>, { elapsed }: DiffOptions): Measure {
  if (sides.every(isKernel)) return 'kernel'
  if (elapsed || !sides.every((side) => isKernel(side) || side.operators)) return 'elapsed'
  const isOneCall =
    sides.some(isKernel) && sides.every(({ operators }) => !operators || isOneOperator(operators))
  return isOneCall ? 'kernel' : 'operators'
}

function timeUs({ run, operators }: Side, measure: Measure): number {
  if (!operators || measure === 'elapsed') return run.summary.durationUs
  const totalUs = sum(operators.order.map((_, at) => durationUs(operators, at)))
  return measure === 'kernel' ? totalUs / operators.order.length : totalUs
}

function caveatsOf(sides: Both<Side>, measure: Measure): string[] {
  const caveats = sides.flatMap(({ run, run: { id, summary } }) => [
    isCutShort(run) &&
      `The timeline of ${id} holds only its start, so lines and the critical path are not compared.`,
    summary.check?.passed === false && `${id} fails its check, so its time is that of a wrong result.`,
    summary.extrapolated &&
      `${id} is extrapolated, so a change of a per cent or two may come from its sampling.`,
  ])
  const capture = sides.find(({ operators }) => operators)
  if (capture && sides.some(isKernel) && measure === 'operators') {
    caveats.unshift(
      `One kernel stands against ${capture.operators!.order.length} operators of ${capture.run.id}. Name an operator to compare the kernel with one call of it.`,
    )
  }
  return [...new Set(caveats.filter((caveat) => typeof caveat === 'string'))]
}

function rowsOf(sides: Both<Side>): DiffRow[] {
  const [before, after] = mapBoth(sides, ({ operators }) => operators)
  const runs = mapBoth(sides, ({ run }) => run)
  const explaining = before && after ? operatorRows([before, after]) : stepRows(runs)
  const bySlice =
    explaining.length === 0 && runs[0].summary.origin === runs[1].summary.origin && !runs.some(isCutShort)
  const timelines = mapBoth(runs, (run) => (bySlice ? run.part('timeline') : undefined))
  return [
    ...explaining,
    ...joinTotals('pipe', mapBoth(runs, pipeTotals)),
    ...joinTotals('stall', mapBoth(runs, stallTotals)),
    ...joinTotals(
      'slice',
      mapBoth(timelines, (timeline) => timeline && sliceTotals(timeline)),
    ),
  ]
}

/** Compares whatever both runs hold. */
export function diffRuns(baseline: OpenRun, other: OpenRun, options: DiffOptions = {}): RunDiff {
  const sides = mapBoth([baseline, other], (run) => sideOf(run, options))
  if (options.operator && !sides.some(({ operators }) => operators?.order.length))
    throw new InputError(
      `Neither ${baseline.id} nor ${other.id} has an operator that matches "${options.operator}".`,
    )
  const measure = measureOf(sides, options)
  const [baselineUs, us] = mapBoth(sides, (side) => timeUs(side, measure))
  const deltaUs = us - baselineUs
  const rows = rowsOf(sides)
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
