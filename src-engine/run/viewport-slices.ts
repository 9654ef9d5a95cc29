import { Column, lowerBound, upperBound } from './columns'
import { SliceFlag, type Timeline } from './timeline'
import type { Stretch } from './viewport-pyramid'

/** A piece is one slice, or a run of slices that are each shorter than a bucket and start in the same one. */
export type Pieces = Timeline['slices'] & {
  /** Absent where each piece is the slice of the same index. */
  merged?: {
    firstSlice: Uint32Array
    count: Uint32Array
    /** The slice that gives the piece its name and flags: its longest work, or else its first wait. */
    shownSlice: Uint32Array
    /** That slice's duration, or -1 for a wait. */
    shownNs: Float32Array
    workNs: Float32Array
  }
}

export function slicesOfRow({ slices, rowStarts }: Timeline, row: number): Stretch<Pieces> {
  return { columns: slices, from: rowStarts[row], to: rowStarts[row + 1] }
}

export function mergePieces(
  { columns, from, to }: Stretch<Pieces>,
  bucketNs: number,
): Stretch<Required<Pieces>> {
  const { startNs, durNs, name, flags, merged } = columns
  const starts = new Column(Float64Array)
  const durations = new Column(Float64Array)
  const shownPieces = new Column(Uint32Array)
  const firstSlices = new Column(Uint32Array)
  const counts = new Column(Uint32Array)
  const shownDurations = new Column(Float32Array)
  const works = new Column(Float32Array)
  const isLong = (piece: number): boolean => durNs[piece] >= bucketNs && (merged?.count[piece] ?? 1) === 1

  for (let next = from; next < to;) {
    const first = next
    const bucketEndNs = isLong(first) ? -Infinity : (Math.floor(startNs[first] / bucketNs) + 1) * bucketNs
    let shown = first
    let shownNs = -1
    let workNs = 0
    let count = 0
    do {
      const ownNs = merged ? merged.shownNs[next] : flags[next] & SliceFlag.wait ? -1 : durNs[next]
      if (ownNs > shownNs) {
        shown = next
        shownNs = ownNs
      }
      workNs += merged ? merged.workNs[next] : ownNs > 0 ? ownNs : 0
      count += merged ? merged.count[next] : 1
      next++
    } while (next < to && startNs[next] < bucketEndNs && !isLong(next))
    starts.push(startNs[first])
    durations.push(startNs[next - 1] - startNs[first] + durNs[next - 1])
    shownPieces.push(shown)
    firstSlices.push(merged ? merged.firstSlice[first] : first)
    counts.push(count)
    shownDurations.push(shownNs)
    works.push(workNs)
  }

  const shown = shownPieces.view()
  const pieces = {
    startNs: starts.view(),
    durNs: durations.view(),
    name: gather(name, shown, new Uint32Array(shown.length)),
    flags: gather(flags, shown, new Uint8Array(shown.length)),
    merged: {
      firstSlice: firstSlices.view(),
      count: counts.view(),
      shownSlice: merged ? gather(merged.shownSlice, shown, shown.slice()) : shown,
      shownNs: shownDurations.view(),
      workNs: works.view(),
    },
  }
  return { columns: pieces, from: 0, to: shown.length }
}

function gather<T extends Uint32Array | Uint8Array>(values: T, indices: Uint32Array, into: T): T {
  for (let i = 0; i < indices.length; i++) into[i] = values[indices[i]]
  return into
}

/** The pieces of a row that touch a window of time. */
export function piecesWithin(
  { columns, from, to }: Stretch<Pieces>,
  startNs: number,
  endNs: number,
): Stretch<Pieces> {
  let first = lowerBound(columns.startNs, startNs, from, to)
  if (first > from && columns.startNs[first - 1] + columns.durNs[first - 1] > startNs) first--
  return { columns, from: first, to: upperBound(columns.startNs, endNs, first, to) }
}
