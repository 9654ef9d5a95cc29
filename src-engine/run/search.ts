import type { SliceIndex, Timeline } from './timeline'

export interface SearchResult {
  count: number
  /** The match that was stepped to, and its place among all matches in order of time, from 1. */
  match?: { slice: SliceIndex; position: number }
}

/** Finds the next or previous slice whose name holds `text`, in any case. It wraps at either end. */
export function searchSlices(
  timeline: Timeline,
  text: string,
  direction: 1 | -1,
  from?: SliceIndex,
): SearchResult {
  const wanted = text.toLowerCase()
  const isMatch = Uint8Array.from(timeline.strings, (name) => Number(name.toLowerCase().includes(wanted)))
  const { name, startNs } = timeline.slices
  const isBefore = (a: SliceIndex, b: SliceIndex): boolean =>
    direction * (startNs[a] - startNs[b] || a - b) < 0

  let count = 0
  let passed = 0
  let first: SliceIndex | undefined
  let next: SliceIndex | undefined
  for (let slice = 0; slice < name.length; slice++) {
    if (!isMatch[name[slice]]) continue
    count++
    if (first === undefined || isBefore(slice, first)) first = slice
    if (from !== undefined && !isBefore(from, slice)) passed++
    else if (next === undefined || isBefore(slice, next)) next = slice
  }
  if (first === undefined) return { count }
  const steps = next === undefined ? 0 : passed
  return { count, match: { slice: next ?? first, position: direction > 0 ? steps + 1 : count - steps } }
}
