import { InputError } from '../../errors'
import type { ProfileRequest } from '../../profiling/profile'
import { parseOperator } from '../estimate/operator'
import { schedule } from '../estimate/schedule'
import { errorPercent, quantile } from './errors'
import { RequestTimer } from './request-timer'
import type { Study, StudyRow } from './study'
import { timeRequest, type Catalog, type Timing, type TimingOptions } from './time-request'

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
  request: ProfileRequest
  /** How often it ran. */
  count: number
  /** Only a ratio is published, so `measuredUs` is that share of another simulation. */
  relative?: { ratio?: number; modelRatio: number; min?: number; max?: number }
}

/** A row with the simulations that stand for it: one for each time that it ran. */
export interface PlannedRow {
  row: StudyRow
  chip: string
  requests: ProfileRequest[]
}

/** The numbers of the rows, as they ran. */
export function orderOf({ id, rows, order }: Study): number[] {
  const numbers = order?.trim().split(/\s+/).map(Number) ?? [...rows.keys()]
  if (numbers.every((number) => rows[number])) return numbers
  throw new InputError(`The order of ${id} must hold row numbers from 0 to ${rows.length - 1}.`)
}

/** Leaves out operators that have no model. */
export function planRows(study: Study, catalog: Catalog, onProgress?: () => void): PlannedRow[] {
  const { id, request: shared } = study
  const planned = study.rows.map((row): PlannedRow => {
    const { kernel, chip, ...rest } = { ...shared, ...row.request }
    if (!chip || !(kernel ?? row.operator))
      throw new InputError(
        `Row "${row.name ?? row.operator}" of ${id} needs a chip, and a kernel or an operator.`,
      )
    if (row.operator) return { row, chip, requests: [] }
    const params = { ...shared.params, ...row.request?.params }
    return { row, chip, requests: [{ kernel: kernel!, chip, ...rest, params }] }
  })
  const operatorRows = orderOf(study)
    .map((number) => planned[number])
    .filter(({ row }) => row.operator)
  for (const [chip, ran] of Map.groupBy(operatorRows, (planned) => planned.chip)) {
    const tasks = ran.map(({ row }) => ({ operator: parseOperator(row.operator!) }))
    for (const [at, { request }] of schedule(
      tasks,
      catalog.chip(chip),
      study.cache,
      catalog,
      onProgress,
    ).entries())
      if (request) ran[at].requests.push({ chip, ...request })
  }
  return planned.filter(({ requests }) => requests.length > 0)
}

/** Times planned rows. An operator's time is the median over the states in which it ran, as its measurement is. */
export function rowTimer(catalog: Catalog, options: TimingOptions = {}): (planned: PlannedRow) => Timing[] {
  const operators = new RequestTimer(catalog, options)
  return ({ row, requests }) =>
    requests.flatMap((request) => {
      const chip = catalog.chip(request.chip!, request.overrides)
      if (row.operator) return operators.time(request, chip).timing ?? []
      return timeRequest(catalog.kernel(request.kernel), chip, request, options)
    })
}

export const medianUs = (timings: Timing[]): number =>
  quantile(
    timings.map(({ simulatedUs }) => simulatedUs),
    0.5,
  )

/** The place of the timing nearest to the median. */
export function typicalOf(timings: Timing[]): number {
  const middleUs = medianUs(timings)
  const distances = timings.map(({ simulatedUs }) => Math.abs(simulatedUs - middleUs))
  return distances.indexOf(distances.reduce((least, distance) => Math.min(least, distance)))
}

/** Simulates the rows of a study. */
export function modelRows(study: Study, catalog: Catalog, options: TimingOptions = {}): ValidatedRow[] {
  const time = rowTimer(catalog, options)
  return planRows(study, catalog, options.onProgress).flatMap((planned) => {
    const timings = time(planned)
    if (timings.length === 0) return []
    const { name, operator, fitted, relative, credit = study.credit } = planned.row
    const modelUs = medianUs(timings)
    const typical = typicalOf(timings)
    const request = planned.requests[typical]
    const to = relative && {
      ...request,
      ...relative.to,
      params: { ...request.params, ...relative.to.params },
    }
    const baseUs = to ? medianUs(time({ ...planned, requests: [to] })) : NaN
    const measuredUs = planned.row.measuredUs ?? (relative!.ratio ?? NaN) * baseUs
    return {
      name: name ?? operator ?? planned.requests[0].kernel,
      chip: catalog.chip(planned.chip).id,
      credit,
      fitted,
      measuredUs,
      modelUs,
      rooflineUs: timings[typical].rooflineUs,
      errorPercent: errorPercent(modelUs, measuredUs),
      request,
      relative: relative && {
        ratio: relative.ratio,
        modelRatio: modelUs / baseUs,
        min: relative.min,
        max: relative.max,
      },
      count: timings.length,
    }
  })
}
