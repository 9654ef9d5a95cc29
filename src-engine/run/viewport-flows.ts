import { lowerBound, upperBound } from './columns'
import { SliceFlag, type SliceIndex, type Timeline } from './timeline'
import { piecesWithin, slicesOfRow } from './viewport-slices'

/** With more in a viewport, arrows hide the slices under them. */
const MAX_ARROW_ENDS = 900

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

/** Finds flows by the slices at their ends. */
export class FlowIndex {
  private readonly flowCount: number
  /** Both ends of every flow as `slice * flowCount + flow`, sorted. */
  private readonly ends: Float64Array

  constructor(private readonly timeline: Timeline) {
    const { from, to } = timeline.flows
    this.flowCount = to.length
    this.ends = new Float64Array(2 * to.length)
    for (let flow = 0; flow < to.length; flow++) {
      this.ends[flow] = from[flow] * to.length + flow
      this.ends[to.length + flow] = to[flow] * to.length + flow
    }
    this.ends.sort()
  }

  /** The arrows with an end on some rows in a window of time, or null where they are too many to draw. */
  arrowsWithin(rows: number[], startNs: number, endNs: number): Arrow[] | null {
    const { timeline, ends, flowCount } = this
    const found = rows.map((row) => {
      const { from, to } = piecesWithin(slicesOfRow(timeline, row), startNs, endNs)
      return ends.subarray(lowerBound(ends, from * flowCount), lowerBound(ends, to * flowCount))
    })
    if (found.reduce((count, { length }) => count + length, 0) > MAX_ARROW_ENDS) return null
    const flows = new Set(found.flatMap((rowEnds) => [...rowEnds].map((end) => end % flowCount)))
    return [...flows].map((flow) =>
      arrowBetween(timeline, timeline.flows.from[flow], timeline.flows.to[flow]),
    )
  }
}
