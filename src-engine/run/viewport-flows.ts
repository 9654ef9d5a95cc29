import { upperBound } from './columns'
import { SliceFlag, type SliceIndex, type Timeline } from './timeline'

/** More arrows than this hide the slices under them. */
const MAX_ARROWS = 400
const MAX_FLOWS_SCANNED = 8000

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

/** The first flow whose target starts at or after a time. */
function firstFlowFrom({ flows, slices }: Timeline, timeNs: number): number {
  let low = 0
  let high = flows.to.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (slices.startNs[flows.to[middle]] < timeNs) low = middle + 1
    else high = middle
  }
  return low
}

/** The arrows into a window of time with an end on one of the rows, or null where they are too many to draw. */
export function arrowsWithin(
  timeline: Timeline,
  rows: number[],
  startNs: number,
  endNs: number,
): Arrow[] | null {
  const [first, end] = [firstFlowFrom(timeline, startNs), firstFlowFrom(timeline, endNs)]
  if (end - first > MAX_FLOWS_SCANNED) return null
  const shownRows = new Set(rows)
  const isShown = (slice: SliceIndex): boolean => shownRows.has(rowOfSlice(timeline, slice))
  const { from, to } = timeline.flows
  const arrows: Arrow[] = []
  for (let flow = first; flow < end; flow++) {
    if (!isShown(from[flow]) && !isShown(to[flow])) continue
    if (arrows.push(arrowBetween(timeline, from[flow], to[flow])) > MAX_ARROWS) return null
  }
  return arrows
}
