/** Absolute errors of a set of rows, in percent of the measured time. */
export interface ErrorFigures {
  rows: number
  median: number
  p90: number
  worst: number
}

export const errorPercent = (modelUs: number, measuredUs: number): number => 100 * (modelUs / measuredUs - 1)

/** Interpolates between neighbours. */
export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b)
  const position = (sorted.length - 1) * share
  const below = sorted[Math.floor(position)]
  return below + (sorted[Math.ceil(position)] - below) * (position % 1)
}

export function errorFigures(errorsPercent: number[]): ErrorFigures | undefined {
  if (errorsPercent.length === 0) return undefined
  const sizes = errorsPercent.map(Math.abs)
  return {
    rows: sizes.length,
    median: quantile(sizes, 0.5),
    p90: quantile(sizes, 0.9),
    worst: quantile(sizes, 1),
  }
}
