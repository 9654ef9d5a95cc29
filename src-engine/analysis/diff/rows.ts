import { sum } from '../../arithmetic'
import type { Both } from './keys'

/** Smaller differences are rounding. */
export const NEGLIGIBLE_US = 5e-4

export const ROW_KINDS = ['operator', 'path', 'pipe', 'stall', 'line', 'slice'] as const
export type RowKind = (typeof ROW_KINDS)[number]

/** One thing that took time, in the baseline and in the other run. */
export interface DiffRow {
  kind: RowKind
  name: string
  /** An operator's shapes, a line's text, or the cause of a stall. */
  detail?: string
  status: 'added' | 'removed' | 'changed' | 'same'
  baselineUs: number
  us: number
  deltaUs: number
  colorKey?: string
  baselineCalls?: number
  calls?: number
  /** Of a line: the change in how long its instructions wait. */
  stallDeltaUs?: number
  /** An example on each timeline. */
  baselineSlice?: number
  slice?: number
  /** Where the operator's shapes changed, those that it had. */
  baselineDetail?: string
  /** The standard deviation of one call among the repeated calls. */
  spreadUs?: number
  /** Absent where no call is repeated. */
  exceedsSpread?: boolean
}

/** One run's side of a row. */
export type Total = Pick<DiffRow, 'name' | 'detail' | 'colorKey' | 'us' | 'calls' | 'slice'> & {
  stallUs?: number
}
export type Totals = Map<string, Total>

export function addTo(totals: Totals, key: string, total: Total): void {
  const earlier = totals.get(key)
  if (!earlier) return void totals.set(key, total)
  earlier.us += total.us
  if (total.calls !== undefined) earlier.calls = (earlier.calls ?? 0) + total.calls
}

const toPicoseconds = (us: number): number => Math.round(us * 1e6) / 1e6

export function rowOf(kind: RowKind, baseline: Total | undefined, other: Total | undefined): DiffRow {
  const { name, detail, colorKey } = (other ?? baseline)!
  const [baselineUs, us] = [toPicoseconds(baseline?.us ?? 0), toPicoseconds(other?.us ?? 0)]
  const deltaUs = toPicoseconds(us - baselineUs)
  const isCounted = (other ?? baseline)!.calls !== undefined
  return {
    kind,
    name,
    detail,
    status: !baseline ? 'added' : !other ? 'removed' : Math.abs(deltaUs) < NEGLIGIBLE_US ? 'same' : 'changed',
    baselineUs,
    us,
    deltaUs,
    colorKey,
    stallDeltaUs: kind === 'line' ? (other?.stallUs ?? 0) - (baseline?.stallUs ?? 0) : undefined,
    baselineCalls: isCounted ? (baseline?.calls ?? 0) : undefined,
    calls: isCounted ? (other?.calls ?? 0) : undefined,
    baselineSlice: baseline?.slice,
    slice: other?.slice,
  }
}

/** Nothing, unless both runs have totals of this kind. */
export function joinTotals(kind: RowKind, [baseline, other]: Both<Totals | undefined>): DiffRow[] {
  if (!baseline || !other) return []
  return [...new Set([...baseline.keys(), ...other.keys()])]
    .map((key) => rowOf(kind, baseline.get(key), other.get(key)))
    .filter(
      ({ baselineUs, us, stallDeltaUs = 0 }) =>
        Math.max(baselineUs, us, Math.abs(stallDeltaUs)) >= NEGLIGIBLE_US,
    )
}

export const byLargestChange = (rows: DiffRow[]): DiffRow[] =>
  rows.toSorted((a, b) => Math.abs(b.deltaUs) - Math.abs(a.deltaUs))

/** By time lost. Past `maxRows`, the smallest changes become one row, so that the sums still hold. */
export function ranked(rows: DiffRow[], maxRows = Infinity): DiffRow[] {
  const kept = byLargestChange(rows)
  if (kept.length > maxRows) {
    const rest = kept.splice(maxRows - 1)
    const name = `${rest.length} others`
    const [baselineUs, us] = [sum(rest.map((row) => row.baselineUs)), sum(rest.map((row) => row.us))]
    kept.push(rowOf(rest[0].kind, { name, us: baselineUs }, { name, us }))
  }
  return kept.sort((a, b) => b.deltaUs - a.deltaUs || (b.stallDeltaUs ?? 0) - (a.stallDeltaUs ?? 0))
}
