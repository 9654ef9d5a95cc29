import { withOverrides } from '../../chips/resolve'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import type { ProgressListener } from '../../profiling/experiment'
import { errorFigures, errorPercent, type ErrorFigures } from '../accuracy/errors'
import { medianUs, planRows, rowTimer, typicalOf, type PlannedRow } from '../accuracy/model-rows'
import type { Study, StudyRow } from '../accuracy/study'
import type { Catalog, Timing } from '../accuracy/time-request'
import { figureOf, figuresToFit, mayMatter } from './figures'
import { bestStep, lossOf } from './least-squares'

/** Slopes need only be roughly right, so they come from thin samples and wide steps. */
const SLOPE_BUDGET_INSTRUCTIONS = 4000
const SLOPE_STEP = Math.log(1.15)
const STEPS_PER_ROUND = 3
/** A step that gains less than this share of the loss ends its round. */
const MIN_GAIN = 0.01
/** In points of percent. A step may not buy the far rows at the cost of the typical one. */
const MAX_MEDIAN_RISE = 0.5
const SIGNIFICANT_DIGITS = 3

export interface CalibrationOrder {
  /** Its figures are the start. Another chip among the rows follows it in each figure that the two share. */
  chip: Chip
  studies: Study[]
  figures?: string[]
  /** How often the slopes are measured. */
  rounds: number
}

interface BeforeAndAfter {
  before?: ErrorFigures
  after?: ErrorFigures
}

export interface Calibration {
  /** Those that changed. */
  figures: { path: string; before: number; after: number }[]
  fitted: BeforeAndAfter
  heldOut: BeforeAndAfter
  /** Rows with no model. */
  skippedRows: number
}

interface Timed extends PlannedRow {
  timings: Timing[]
}

const residualOf = ({ row, timings }: Timed): number => Math.log(medianUs(timings) / row.measuredUs!)

const errorsOf = (rows: Timed[]): ErrorFigures | undefined =>
  errorFigures(rows.map(({ row, timings }) => errorPercent(medianUs(timings), row.measuredUs!)))

/** Fits figures of a chip to the rows marked `fitted`, by Gauss-Newton on the logarithms of times and figures. */
export function calibrate(
  order: CalibrationOrder,
  catalog: Catalog,
  onProgress?: ProgressListener,
): Calibration {
  const { chip, studies, rounds } = order
  const paths = figuresToFit(chip, order.figures)
  const starts = paths.map((path) => figureOf(chip, path)!)
  const valuesAt = (position: number[]): number[] =>
    starts.map((start, at) =>
      Math.abs(position[at]) < 0.005
        ? start
        : Number((start * Math.exp(position[at])).toPrecision(SIGNIFICANT_DIGITS)),
    )
  let stage = 'Simulating the rows'
  const options = { onProgress: () => onProgress?.(stage) }

  function catalogAt(position: number[]): Catalog {
    const values = valuesAt(position)
    const chips = new Map<Chip, Chip>()
    return {
      kernel: catalog.kernel,
      chip(id, overrides) {
        const plain = catalog.chip(id, overrides)
        if (!chips.has(plain)) {
          const shared = paths.flatMap((path, at) =>
            figureOf(plain, path) === starts[at] ? [[path, values[at]]] : [],
          )
          chips.set(plain, withOverrides(plain, Object.fromEntries(shared)))
        }
        return chips.get(plain)!
      },
    }
  }

  const planned = (moved: Catalog): PlannedRow[] =>
    studies.flatMap((study) => planRows(study, moved, options.onProgress))

  /** Rows that no fitted figure moves. */
  const unmoved = new Map<StudyRow, Timing[]>()

  function timedAt(position: number[], wanted: (row: StudyRow) => boolean): Timed[] {
    const moved = catalogAt(position)
    const time = rowTimer(moved, options)
    return planned(moved)
      .filter(({ row }) => wanted(row) && !row.relative)
      .map((planned) => {
        const timings = unmoved.get(planned.row) ?? time(planned)
        if (timings.every((timing) => !paths.some((path) => mayMatter(path, timing))))
          unmoved.set(planned.row, timings)
        return { ...planned, timings }
      })
      .filter(({ timings }) => timings.length > 0)
  }

  /** By figure, then by row. Each row stands in as its most typical simulation. */
  function slopesAt(position: number[], rows: Timed[]): number[][] {
    const typical = rows.map(({ timings }) => typicalOf(timings))
    const logTimes = (at: number[], path?: string): (number | undefined)[] => {
      const moved = catalogAt(at)
      const time = rowTimer(moved, {
        ...options,
        budgetInstructions: SLOPE_BUDGET_INSTRUCTIONS,
        roomyBudgetInstructions: undefined,
      })
      // The cache's size also decides what each task finds in it.
      const replanned =
        path === 'cache.bytes' ? new Map(planned(moved).map((row) => [row.row, row])) : undefined
      return rows.map((timed, index) => {
        if (!(path ? [path] : paths).some((moves) => mayMatter(moves, timed.timings[0]))) return undefined
        const { requests } = replanned?.get(timed.row) ?? timed
        const [timing] = time({ ...timed, requests: [requests[typical[index]]] })
        return timing && Math.log(timing.simulatedUs)
      })
    }
    const base = logTimes(position)
    return paths.map((path, figure) => {
      stage = `Trying ${path}`
      const moved = logTimes(position.with(figure, position[figure] + SLOPE_STEP), path)
      return moved.map((logTime, row) => (logTime! - base[row]!) / SLOPE_STEP || 0)
    })
  }

  const origin = paths.map(() => 0)
  const before = timedAt(origin, ({ fitted }) => fitted)
  if (before.length === 0) throw new InputError(`None of the rows to fit has a model on ${chip.id}.`)
  let [position, rows] = [origin, before]
  for (let round = 0, improved = true; round < rounds && improved; round++) {
    const slopes = slopesAt(position, rows)
    improved = false
    stage = 'Fitting'
    for (let tries = 0, length = 1; tries < STEPS_PER_ROUND; tries++) {
      const residuals = rows.map(residualOf)
      const step = bestStep(slopes, residuals, position)
      const next = position.map((value, at) => value + length * step[at])
      const tried = timedAt(next, ({ fitted }) => fitted)
      const isSound =
        tried.length === rows.length && errorsOf(tried)!.median < errorsOf(rows)!.median + MAX_MEDIAN_RISE
      const gain = isSound ? 1 - lossOf(tried.map(residualOf), next) / lossOf(residuals, position) : 0
      if (gain > 0) [position, rows] = [next, tried]
      else length /= 2
      if (gain >= MIN_GAIN) improved = true
      else if (gain > 0) break
    }
  }

  stage = 'Simulating the held-out rows'
  const [heldBefore, heldAfter] = [origin, position].map((at) => timedAt(at, ({ fitted }) => !fitted))
  const values = valuesAt(position)
  return {
    figures: paths
      .map((path, at) => ({ path, before: starts[at], after: values[at] }))
      .filter((figure) => figure.after !== figure.before),
    fitted: { before: errorsOf(before), after: errorsOf(rows) },
    heldOut: { before: errorsOf(heldBefore), after: errorsOf(heldAfter) },
    skippedRows: studies.flatMap((study) => study.rows).length - before.length - heldBefore.length,
  }
}
