import type { Chip } from '../../chips/schema'
import { errorFigures } from './errors'
import type { Validation } from './validate'

/** A file in `resources/measurements/recorded/`: the errors of a study at its last validation. It holds no times. */
export interface ErrorRecord {
  against: Validation['against']
  groups: { chip: string; kernel: string; fitted: boolean; errorsPercent: number[] }[]
}

/** How far a simulated time can be trusted. */
export interface Trust {
  /** What the rows share with the run: its kernel and chip, only its chip, or nothing. */
  scope: 'kernel' | 'chip' | 'none'
  rows: number
  fittedRows: number
  medianPercent?: number
  p90Percent?: number
  label: string
}

const records = Object.values(
  import.meta.glob<ErrorRecord>('../../../resources/measurements/recorded/*.json', {
    eager: true,
    import: 'default',
  }),
)

export function errorRecordOf({ against, rows }: Validation): ErrorRecord {
  const groups = Map.groupBy(
    rows.filter(({ relative }) => !relative),
    ({ chip, request, fitted }) => `${chip} ${request.kernel} ${fitted}`,
  )
  return {
    against,
    groups: [...groups.values()].map((group) => ({
      chip: group[0].chip,
      kernel: group[0].request.kernel,
      fitted: group[0].fitted,
      errorsPercent: group.map((row) => Math.round(row.errorPercent * 10) / 10),
    })),
  }
}

export const notValidated = (reason: string): Trust => ({
  scope: 'none',
  rows: 0,
  fittedRows: 0,
  label: `not validated: ${reason}`,
})

/** From the recorded rows of these kernels on a built-in chip, or failing that of any kernel on it. */
export function trustOf({ id }: Pick<Chip, 'id'>, kernels: string[], known = records): Trust {
  const onChip = known.flatMap(({ against, groups }) =>
    groups.filter(({ chip }) => chip === id).map((group) => ({ ...group, against })),
  )
  const ofKernel = onChip.filter(({ kernel }) => kernels.includes(kernel))
  const groups = ofKernel.length > 0 ? ofKernel : onChip
  const figures = errorFigures(groups.flatMap(({ errorsPercent }) => errorsPercent))
  if (!figures) return notValidated(`there are no published times for ${id}`)
  const { rows, median, p90 } = figures
  const fittedRows = groups
    .filter(({ fitted }) => fitted)
    .flatMap(({ errorsPercent }) => errorsPercent).length
  const basis = groups.some(({ against }) => against === 'silicon')
    ? 'validated'
    : 'checked against a published cycle model, not against silicon,'
  const subject = ofKernel.length > 0 ? `on ${id}` : `of other kernels on ${id}`
  return {
    scope: ofKernel.length > 0 ? 'kernel' : 'chip',
    rows,
    fittedRows,
    medianPercent: median,
    p90Percent: p90,
    label: `${basis} on ${rows} ${rows === 1 ? 'row' : 'rows'} ${subject} (${fittedRows} fitted): median error ${median.toFixed(1)}%, 90th percentile ${p90.toFixed(1)}%`,
  }
}
