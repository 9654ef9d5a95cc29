import { sum } from '../../arithmetic'
import { InputError } from '../../errors'
import { errorFigures, errorPercent, type ErrorFigures } from './errors'
import type { Study, StudyRow } from './study'
import { timeRequest, type Catalog, type TimedRequest, type TimingOptions } from './time-request'

export interface ValidatedRow {
  name: string
  chip: string
  credit: string
  fitted: boolean
  measuredUs: number
  modelUs: number
  rooflineUs: number
  errorPercent: number
  /** Opens the row as a run. */
  request: TimedRequest
  /** How often it ran. */
  count: number
}

export interface Validation extends Pick<Study, 'id' | 'title' | 'description' | 'against' | 'limits'> {
  rows: ValidatedRow[]
  all: ErrorFigures
  heldOut?: ErrorFigures
  roofline: ErrorFigures
  /** The signed error of the summed time. */
  totalPercent: number
  /** The limits that it exceeds, in words. */
  breaches: string[]
}

function requestOf(
  { id, request: shared }: Study,
  { name, request: own }: StudyRow,
): TimedRequest & { chip: string } {
  const { kernel, chip, ...rest } = { ...shared, ...own }
  if (!kernel || !chip) throw new InputError(`Row "${name}" of ${id} needs a kernel and a chip.`)
  return { kernel, chip, ...rest, params: { ...shared.params, ...own?.params } }
}

/** Simulates the rows of a study. */
export function modelRows(study: Study, catalog: Catalog, options: TimingOptions = {}): ValidatedRow[] {
  return study.rows.map((row) => {
    const request = requestOf(study, row)
    const chip = catalog.chip(request.chip, request.overrides)
    const { simulatedUs, rooflineUs } = timeRequest(catalog.kernel(request.kernel), chip, request, options)
    const { name, fitted, measuredUs, credit = study.credit } = row
    return {
      name,
      chip: chip.id,
      credit,
      fitted,
      measuredUs,
      modelUs: simulatedUs,
      rooflineUs,
      errorPercent: errorPercent(simulatedUs, measuredUs),
      request,
      count: 1,
    }
  })
}

/** Holds the model against one study, and the errors against its limits. */
export function validate(study: Study, catalog: Catalog, options?: TimingOptions): Validation {
  const { id, title, description, against, limits } = study
  const rows = modelRows(study, catalog, options)
  const all = errorFigures(rows.map((row) => row.errorPercent))
  if (!all) throw new InputError(`No row of ${id} has a model.`)
  const totalPercent = errorPercent(
    sum(rows.map(({ modelUs, count }) => modelUs * count)),
    sum(rows.map(({ measuredUs, count }) => measuredUs * count)),
  )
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
    all,
    heldOut: errorFigures(rows.filter(({ fitted }) => !fitted).map((row) => row.errorPercent)),
    roofline: errorFigures(rows.map(({ rooflineUs, measuredUs }) => errorPercent(rooflineUs, measuredUs)))!,
    totalPercent,
    breaches,
  }
}
