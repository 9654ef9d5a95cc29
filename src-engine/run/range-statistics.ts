import { Column } from './columns'
import { SliceFlag, type SliceIndex, type Timeline, type TrackIndex } from './timeline'
import { piecesWithin, slicesOfRow } from './viewport-slices'

const LISTED_NAMES = 5000

export interface NameStatistics {
  name: string
  count: number
  summedNs: number
  longestNs: number
  longestSlice: SliceIndex
}

export interface WorkStatistics {
  count: number
  /** Durations added up: nested and parallel slices each count. */
  summedNs: number
  /** Time in which at least one slice was at work. */
  busyNs: number
  waitNs: number
}

export interface RangeStatistics extends WorkStatistics {
  /** Time that an extrapolated run did not simulate, of which the other figures know nothing. */
  skippedNs: number
  lanes: (WorkStatistics & { track: TrackIndex })[]
  /** The names with the most time, out of `nameCount`. */
  names: NameStatistics[]
  nameCount: number
}

/** Start, end, start, end ... in order and apart. */
type Intervals = Column<Float64Array>

function extend(intervals: Intervals, startNs: number, endNs: number): void {
  const last = intervals.length - 1
  if (last > 0 && startNs <= intervals.values[last]) {
    intervals.values[last] = Math.max(intervals.values[last], endNs)
  } else {
    intervals.push(startNs)
    intervals.push(endNs)
  }
}

function unionOf(lists: Float64Array[]): Float64Array {
  if (lists.length <= 1) return lists[0] ?? new Float64Array()
  const half = lists.length >> 1
  const [a, b] = [unionOf(lists.slice(0, half)), unionOf(lists.slice(half))]
  const union = new Column(Float64Array)
  for (let inA = 0, inB = 0; inA < a.length || inB < b.length;) {
    if (inB === b.length || (inA < a.length && a[inA] <= b[inB])) extend(union, a[inA++], a[inA++])
    else extend(union, b[inB++], b[inB++])
  }
  return union.view()
}

function lengthOf(intervals: Float64Array): number {
  let totalNs = 0
  for (let at = 0; at < intervals.length; at += 2) totalNs += intervals[at + 1] - intervals[at]
  return totalNs
}

/** Slices are cut to the range. Unfinished and restated slices are left out, and waits are not work. */
export function rangeStatistics(
  timeline: Timeline,
  startNs: number,
  endNs: number,
  tracks: TrackIndex[] = timeline.tracks.map((_, track) => track),
): RangeStatistics {
  const { slices, strings } = timeline
  const byName = new Map<number, NameStatistics>()
  const busyByLane: Float64Array[] = []
  const skipped: Float64Array[] = []

  function countName(slice: SliceIndex, durNs: number): void {
    const name = slices.name[slice]
    let named = byName.get(name)
    if (!named) {
      named = { name: strings[name], count: 0, summedNs: 0, longestNs: durNs, longestSlice: slice }
      byName.set(name, named)
    }
    named.count++
    named.summedNs += durNs
    if (durNs > named.longestNs) Object.assign(named, { longestNs: durNs, longestSlice: slice })
  }

  function countRow(row: number, lane: WorkStatistics): Float64Array {
    const { from, to } = piecesWithin(slicesOfRow(timeline, row), startNs, endNs)
    const busy = new Column(Float64Array)
    for (let slice = from; slice < to; slice++) {
      const flags = slices.flags[slice]
      const fromNs = Math.max(startNs, slices.startNs[slice])
      const toNs = Math.min(endNs, slices.startNs[slice] + slices.durNs[slice])
      if (fromNs === endNs && slices.durNs[slice] > 0) continue
      if (flags & SliceFlag.skipped) skipped.push(Float64Array.of(fromNs, toNs))
      else if (flags & SliceFlag.wait) lane.waitNs += toNs - fromNs
      else if (!(flags & (SliceFlag.unfinished | SliceFlag.restated | SliceFlag.instant))) {
        lane.count++
        lane.summedNs += toNs - fromNs
        extend(busy, fromNs, toNs)
        countName(slice, toNs - fromNs)
      }
    }
    return busy.view()
  }

  const lanes = tracks
    .map((track) => {
      const { firstRow, rowCount } = timeline.tracks[track]
      const lane = { track, count: 0, summedNs: 0, busyNs: 0, waitNs: 0 }
      const busy = unionOf(Array.from({ length: rowCount }, (_, depth) => countRow(firstRow + depth, lane)))
      busyByLane.push(busy)
      return { ...lane, busyNs: lengthOf(busy) }
    })
    .filter((lane) => lane.count > 0 || lane.waitNs > 0)
  const total = (field: keyof WorkStatistics): number => lanes.reduce((sum, lane) => sum + lane[field], 0)
  return {
    count: total('count'),
    summedNs: total('summedNs'),
    busyNs: lengthOf(unionOf(busyByLane)),
    waitNs: total('waitNs'),
    skippedNs: lengthOf(unionOf(skipped)),
    lanes,
    names: [...byName.values()].sort((a, b) => b.summedNs - a.summedNs).slice(0, LISTED_NAMES),
    nameCount: byName.size,
  }
}
