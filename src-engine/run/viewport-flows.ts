import { lowerBound, upperBound } from './columns'
import { SliceFlag, type SliceIndex, type Timeline } from './timeline'
import { piecesWithin, slicesOfRow } from './viewport-slices'

/** With more in a viewport, arrows hide the slices under them. */
const MAX_ARROW_ENDS = 900
const SAMPLED_FLOWS = 20_000

export interface Arrow {
  fromRow: number
  fromNs: number
  toRow: number
  toNs: number
}

export const rowOfSlice = (timeline: Timeline, slice: SliceIndex): number =>
  upperBound(timeline.rowStarts, slice) - 1

/** It points at the end of a wait and at the start of work, and leaves its source as late as it can. */
export function arrowBetween(timeline: Timeline, from: SliceIndex, to: SliceIndex): Arrow {
  const { startNs, durNs, flags } = timeline.slices
  const toNs = startNs[to] + (flags[to] & SliceFlag.wait ? durNs[to] : 0)
  const fromNs = Math.max(startNs[from], Math.min(startNs[from] + durNs[from], toNs))
  return { fromRow: rowOfSlice(timeline, from), fromNs, toRow: rowOfSlice(timeline, to), toNs }
}

/** Both ends of every flow as `slice * flowCount + flow`, sorted. */
function sortedEnds({ from, to }: Timeline['flows']): Float64Array {
  const ends = new Float64Array(2 * to.length)
  for (let flow = 0; flow < to.length; flow++) {
    ends[flow] = from[flow] * to.length + flow
    ends[to.length + flow] = to[flow] * to.length + flow
  }
  return ends.sort()
}

/** Whether a sample of the flows already has too many ends on some ranges of slices. */
function isSurelyCrowded(flows: Timeline['flows'], ranges: { from: SliceIndex; to: SliceIndex }[]): boolean {
  const bounds = Uint32Array.from(ranges.flatMap(({ from, to }) => [from, to])).sort()
  const stride = Math.ceil(flows.to.length / SAMPLED_FLOWS)
  let count = 0
  // A slice is inside a range if an odd number of bounds lie at or before it.
  for (let flow = 0; flow < flows.to.length && count <= MAX_ARROW_ENDS; flow += stride)
    count += (upperBound(bounds, flows.from[flow]) % 2) + (upperBound(bounds, flows.to[flow]) % 2)
  return count > MAX_ARROW_ENDS
}

/** Finds flows by the slices at their ends. The first view of a large run has no arrows, and sorts nothing. */
export class FlowIndex {
  private ends: Float64Array | undefined

  constructor(private readonly timeline: Timeline) {}

  /** The arrows with an end on some rows in a window of time, or null where they are too many to draw. */
  arrowsWithin(rows: number[], startNs: number, endNs: number): Arrow[] | null {
    const { timeline } = this
    const { flows } = timeline
    const ranges = rows.map((row) => piecesWithin(slicesOfRow(timeline, row), startNs, endNs))
    if (!this.ends && isSurelyCrowded(flows, ranges)) return null
    const ends = (this.ends ??= sortedEnds(flows))
    const firstEndOf = (slice: SliceIndex): number => lowerBound(ends, slice * flows.to.length)
    const found = ranges.map(({ from, to }) => ends.subarray(firstEndOf(from), firstEndOf(to)))
    if (found.reduce((count, { length }) => count + length, 0) > MAX_ARROW_ENDS) return null
    const shown = new Set(found.flatMap((rowEnds) => [...rowEnds].map((end) => end % flows.to.length)))
    return [...shown].map((flow) => arrowBetween(timeline, flows.from[flow], flows.to[flow]))
  }
}
