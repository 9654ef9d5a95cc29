import { Column, upperBound } from './columns'
import type { Stretch } from './viewport-pyramid'

/** A counter's samples, or for each bucket of time their extremes and the value that then holds. */
export interface Readings {
  startNs: Float64Array
  lowest: Float64Array
  highest: Float64Array
  last: Float64Array
}

export function mergeReadings({ columns, from, to }: Stretch<Readings>, bucketNs: number): Stretch<Readings> {
  const [starts, lows, highs, lasts] = Array.from({ length: 4 }, () => new Column(Float64Array))
  for (let next = from; next < to;) {
    const bucketEndNs = (Math.floor(columns.startNs[next] / bucketNs) + 1) * bucketNs
    let lowest = Infinity
    let highest = -Infinity
    starts.push(columns.startNs[next])
    do {
      lowest = Math.min(lowest, columns.lowest[next])
      highest = Math.max(highest, columns.highest[next])
    } while (++next < to && columns.startNs[next] < bucketEndNs)
    lows.push(lowest)
    highs.push(highest)
    lasts.push(columns.last[next - 1])
  }
  const merged = { startNs: starts.view(), lowest: lows.view(), highest: highs.view(), last: lasts.view() }
  return { columns: merged, from: 0, to: starts.length }
}

/** The readings in a window of time, with the one that holds when it opens. */
export function readingsWithin(
  { columns, from, to }: Stretch<Readings>,
  startNs: number,
  endNs: number,
): Stretch<Readings> {
  const first = Math.max(from, upperBound(columns.startNs, startNs, from, to) - 1)
  return { columns, from: first, to: upperBound(columns.startNs, endNs, first, to) }
}
