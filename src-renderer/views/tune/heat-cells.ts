import type { TunePoint } from '@engine/tuning/tune/evaluate'
import type { Tuning } from '@engine/tuning/tune/search'

export interface HeatCell {
  column: number
  row: number
  /** The best over the parameters that the map does not show. */
  point: TunePoint
}

const LAST = Number.MAX_VALUE

/** Simulated points by their time, then those that were only estimated, then illegal ones. */
export const byMerit = (a: TunePoint, b: TunePoint): number =>
  (a.simulatedUs ?? LAST) - (b.simulatedUs ?? LAST) || (a.estimatedUs ?? LAST) - (b.estimatedUs ?? LAST)

export const pointText = ({ params }: TunePoint): string =>
  Object.entries(params)
    .map(([name, value]) => `${name}=${value}`)
    .join(' ')

export function heatCells(
  { space, points }: Pick<Tuning, 'space' | 'points'>,
  across: string,
  up?: string,
): HeatCell[] {
  const cells = new Map<string, HeatCell>()
  for (const point of points.toSorted(byMerit)) {
    const column = space[across].indexOf(point.params[across])
    const row = up ? space[up].indexOf(point.params[up]) : 0
    if (!cells.has(`${column} ${row}`)) cells.set(`${column} ${row}`, { column, row, point })
  }
  return [...cells.values()]
}
