import { upperBound, type StringId } from './columns'

export type SliceIndex = number
export type TrackIndex = number
export const NO_SLICE = -1

export const SliceFlag = {
  /** It began but never ended; statistics leave it out. */
  unfinished: 1,
  /** Time spent waiting rather than working. */
  wait: 2,
  /** Stands for loop iterations that were carried forward rather than simulated. */
  skipped: 4,
  /** Made by us or restating other slices, so left out of totals. */
  derived: 8,
  /** With `derived`: it is the source that restates its other slices here, so it is counted and listed. */
  restated: 16,
  /** Its time is on another clock than the rest, so it is outside the origin and the first view. */
  stray: 32,
  /** With `derived`: a moment rather than a duration. */
  instant: 64,
} as const

/** Whether a slice with these flags is one of the source's own duration events. */
export function isSourceSlice(flags: number): boolean {
  return (flags & SliceFlag.derived) === 0 || (flags & SliceFlag.restated) !== 0
}

/** What the lanes of a measured run show, in display order. */
export const TRACK_ROLES = ['host', 'runtime', 'device', 'communication', 'summary'] as const
export type TrackRole = (typeof TRACK_ROLES)[number]

export interface TrackLabel {
  /** A process or a core. */
  group: string
  /** A thread, stream, pipe or counter. */
  name: string
  /** Lanes with the same key share one colour in every view. Without it, slices are coloured by name. */
  colorKey?: string
  /** The unit of a counter. */
  unit?: string
  role?: TrackRole
}

export interface Track extends TrackLabel {
  /** Unique within the timeline. */
  id: string
  kind: 'slices' | 'counter'
  /** Rows `firstRow` to `firstRow + rowCount` hold the track's slices, one row per depth. */
  firstRow: number
  rowCount: number
  firstSample: number
  sampleCount: number
  maxValue: number
}

/** Times are nanoseconds from the run's origin. */
export interface Timeline {
  strings: string[]
  /** In display order. */
  tracks: Track[]
  /** Row r holds slices `rowStarts[r]` to `rowStarts[r + 1]`, sorted by start and never overlapping. */
  rowStarts: Uint32Array
  slices: { startNs: Float64Array; durNs: Float64Array; name: Uint32Array; flags: Uint8Array }
  /** Arrows between slices, sorted by the start of their target. */
  flows: { from: Uint32Array; to: Uint32Array; name: Uint32Array }
  /** Counter samples, grouped by track and sorted by time. A value holds until the next sample. */
  samples: { timeNs: Float64Array; value: Float64Array }
  /** The first view. */
  startNs: number
  endNs: number
}

export function sliceName(timeline: Timeline, slice: SliceIndex): string {
  const name: StringId = timeline.slices.name[slice]
  return timeline.strings[name]
}

/** The half-open range of slice indices on a track, over all its depths. */
export function sliceRange(timeline: Timeline, track: Track): [SliceIndex, SliceIndex] {
  return [timeline.rowStarts[track.firstRow], timeline.rowStarts[track.firstRow + track.rowCount]]
}

export function locateSlice(timeline: Timeline, slice: SliceIndex): { track: TrackIndex; depth: number } {
  const row = upperBound(timeline.rowStarts, slice) - 1
  let low = 0
  let high = timeline.tracks.length - 1
  while (low < high) {
    const middle = (low + high) >>> 1
    const { firstRow, rowCount } = timeline.tracks[middle]
    if (firstRow + rowCount <= row) low = middle + 1
    else high = middle
  }
  return { track: low, depth: row - timeline.tracks[low].firstRow }
}

export interface ListedSlice {
  track: string
  name: string
  startNs: number
  durNs: number
  depth: number
  unfinished: boolean
}

/** Every slice that the source itself holds, track by track in order of start. */
export function listSlices(timeline: Timeline): ListedSlice[] {
  const { startNs, durNs, flags } = timeline.slices
  return timeline.tracks.flatMap((track) => {
    const listed: ListedSlice[] = []
    for (let depth = 0; depth < track.rowCount; depth++) {
      const row = track.firstRow + depth
      for (let slice = timeline.rowStarts[row]; slice < timeline.rowStarts[row + 1]; slice++) {
        if (!isSourceSlice(flags[slice])) continue
        listed.push({
          track: track.id,
          name: sliceName(timeline, slice),
          startNs: startNs[slice],
          durNs: durNs[slice],
          depth,
          unfinished: (flags[slice] & SliceFlag.unfinished) !== 0,
        })
      }
    }
    return listed.sort((a, b) => a.startNs - b.startNs || a.depth - b.depth)
  })
}
