import { sum } from '../../arithmetic'
import { InputError } from '../../errors'
import { errorFigures, errorPercent, type ErrorFigures } from './errors'
import { modelRows, orderOf, type ValidatedRow } from './model-rows'
import type { Study } from './study'
import type { Catalog, TimingOptions } from './time-request'

export interface Validation extends Pick<Study, 'id' | 'title' | 'description' | 'against' | 'limits'> {
  /** Those that have a model. */
  rows: ValidatedRow[]
  /** Their share of the measured time of all rows. */
  coveredShare: number
  all: ErrorFigures
  heldOut?: ErrorFigures
  roofline: ErrorFigures
  /** The signed error of the summed time. */
  totalPercent: number
  /** The limits that it exceeds, in words. */
  breaches: string[]
}

function ratioBreach(id: string, { name, relative }: ValidatedRow): string | undefined {
  if (!relative) return undefined
  const { modelRatio, min = 0, max = Infinity } = relative
  if (modelRatio >= min && modelRatio <= max) return undefined
  return `${id}: the ratio of "${name}" is ${modelRatio.toFixed(3)}, outside ${min} to ${max}`
}

function uncoveredUs(study: Study, rows: ValidatedRow[]): number {
  const covered = new Set(rows.map(({ name }) => name))
  const ran = orderOf(study).map((number) => study.rows[number])
  return sum(
    ran.map(({ name, operator, measuredUs = 0 }) =>
      operator && !covered.has(name ?? operator) ? measuredUs : 0,
    ),
  )
}

/** Holds the model against one study, and the errors against its limits. */
export function validate(study: Study, catalog: Catalog, options?: TimingOptions): Validation {
  const { id, title, description, against, limits } = study
  const modelled = modelRows(study, catalog, options)
  const rows = modelled.filter(({ measuredUs }) => measuredUs > 0)
  const all = errorFigures(rows.map((row) => row.errorPercent))
  if (!all) throw new InputError(`No row of ${id} has a model.`)
  const coveredUs = sum(rows.map(({ measuredUs, count }) => measuredUs * count))
  const totalPercent = errorPercent(sum(rows.map(({ modelUs, count }) => modelUs * count)), coveredUs)
  const reached = { ...all, total: Math.abs(totalPercent) }
  const breaches = (['median', 'p90', 'worst', 'total'] as const)
    .filter((figure) => !(reached[figure] <= (limits[figure] ?? Infinity)))
    .map(
      (figure) =>
        `${id}: the ${figure} error is ${reached[figure].toFixed(1)}%, over its limit of ${limits[figure]}%`,
    )
  return {
    id,
    title,
    description,
    against,
    limits,
    rows,
    coveredShare: coveredUs / (coveredUs + uncoveredUs(study, rows)),
    all,
    heldOut: errorFigures(rows.filter(({ fitted }) => !fitted).map((row) => row.errorPercent)),
    roofline: errorFigures(rows.map(({ rooflineUs, measuredUs }) => errorPercent(rooflineUs, measuredUs)))!,
    totalPercent,
    breaches: [...breaches, ...modelled.flatMap((row) => ratioBreach(id, row) ?? [])],
  }
}
