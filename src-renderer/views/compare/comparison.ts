import { SERIES_COLORS } from '@renderer/colors'

/** A slice to show, on the timeline of one of the compared runs. */
export interface SlicePlace {
  run: string
  slice: number
}

/** A run's colour follows its place in the comparison. The baseline's is the first. */
export const runColor = (place: number): string => SERIES_COLORS[place % SERIES_COLORS.length]

/** The class that colours a change of time. */
export const toneOf = (change: number): string =>
  Math.abs(change) < 5e-4 ? 'muted' : change > 0 ? 'bad' : 'good'

/** Where a row or a pair can be seen: in the compared run, or else in the baseline. */
export function placeOf(
  runs: [baseline: string, run: string],
  slices: (number | undefined)[],
): SlicePlace | undefined {
  const side = slices.findLastIndex((slice) => slice !== undefined)
  return side < 0 ? undefined : { run: runs[side], slice: slices[side]! }
}
