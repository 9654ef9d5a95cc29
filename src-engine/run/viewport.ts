import type { SliceIndex, Timeline, TrackIndex } from './timeline'
import { mergeReadings, readingsWithin, type Readings } from './viewport-counters'
import { FlowIndex, type Arrow } from './viewport-flows'
import { Pyramid } from './viewport-pyramid'
import { mergePieces, piecesWithin, slicesOfRow, type Pieces } from './viewport-slices'

const TICKS_PER_BUCKET = 16
/** The thin rows of a folded group need less detail. */
const SKETCH_COARSENESS = 4
const NAME_CHARACTERS = 200

export interface ViewportRequest {
  startNs: number
  /** A bucket, about one pixel, is two to this power nanoseconds. */
  resolution: number
  buckets: number
  rows: number[]
  sketchedRows: number[]
  counters: TrackIndex[]
}

/** The pieces of one row as columns of small whole numbers, which are short in JSON. */
export interface ViewportRow {
  row: number
  /** The pieces hold consecutive slices from this one on. */
  firstSlice: SliceIndex
  /** From the start of the piece before, or of the viewport. */
  advanceTicks: number[]
  widthTicks: number[]
  count: number[]
  /** Which of the piece's slices gives it its name and flags. */
  shown: number[]
  /** An index into `names`. */
  name: number[]
  flags: number[]
  /** The share of the piece that is work, in tenths. */
  workTenths: number[]
}

export interface ViewportCounter {
  track: TrackIndex
  startNs: number[]
  lowest: number[]
  highest: number[]
  last: number[]
}

export interface Viewport {
  tickNs: number
  names: string[]
  rows: ViewportRow[]
  counters: ViewportCounter[]
  /** Null where there are too many to draw. */
  arrows: Arrow[] | null
}

interface Index {
  rows: Map<number, Pyramid<Pieces>>
  counters: Map<TrackIndex, Pyramid<Readings>>
  flows: FlowIndex
}

const indexes = new WeakMap<Timeline, Index>()

function remembered<Key, Value>(
  memory: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = memory.get(key)
  if (value === undefined) memory.set(key, (value = make()))
  return value
}

/** What a window of time looks like on some rows. Its size and cost follow the buckets, not the slices. */
export function queryViewport(timeline: Timeline, request: ViewportRequest): Viewport {
  const index = remembered(indexes, timeline, (): Index => ({
    rows: new Map(),
    counters: new Map(),
    flows: new FlowIndex(timeline),
  }))
  const bucketNs = 2 ** request.resolution
  const tickNs = bucketNs / TICKS_PER_BUCKET
  const { startNs } = request
  const endNs = startNs + request.buckets * bucketNs
  const tickOf = (ns: number): number =>
    Math.round((Math.min(Math.max(ns, startNs), endNs) - startNs) / tickNs)
  const nameIndexes = new Map<number, number>()

  function readRow(row: number, rowBucketNs: number): ViewportRow {
    const slices = slicesOfRow(timeline, row)
    const level = remembered(index.rows, row, () => new Pyramid<Pieces>(slices, mergePieces)).at(rowBucketNs)
    const { columns: pieces, to } = mergePieces(piecesWithin(level, startNs, endNs), rowBucketNs)
    const { firstSlice, count, shownSlice, workNs } = pieces.merged
    const read: ViewportRow = {
      row,
      firstSlice: firstSlice[0] ?? 0,
      advanceTicks: [],
      widthTicks: [],
      count: [],
      shown: [],
      name: [],
      flags: [],
      workTenths: [],
    }
    for (let piece = 0, lastTick = 0; piece < to; piece++) {
      const tick = tickOf(pieces.startNs[piece])
      let name = nameIndexes.get(pieces.name[piece])
      if (name === undefined) nameIndexes.set(pieces.name[piece], (name = nameIndexes.size))
      read.advanceTicks.push(tick - lastTick)
      read.widthTicks.push(tickOf(pieces.startNs[piece] + pieces.durNs[piece]) - tick)
      read.count.push(count[piece])
      read.shown.push(shownSlice[piece] - firstSlice[piece])
      read.name.push(name)
      read.flags.push(pieces.flags[piece])
      read.workTenths.push(Math.round((10 * workNs[piece]) / pieces.durNs[piece]) || 0)
      lastTick = tick
    }
    return read
  }

  function readCounter(track: TrackIndex): ViewportCounter {
    const { firstSample, sampleCount } = timeline.tracks[track]
    const { timeNs, value } = timeline.samples
    const columns = { startNs: timeNs, lowest: value, highest: value, last: value }
    const samples = { columns, from: firstSample, to: firstSample + sampleCount }
    const level = remembered(index.counters, track, () => new Pyramid(samples, mergeReadings)).at(bucketNs)
    const read = mergeReadings(readingsWithin(level, startNs, endNs), bucketNs).columns
    return {
      track,
      startNs: [...read.startNs],
      lowest: [...read.lowest],
      highest: [...read.highest],
      last: [...read.last],
    }
  }

  const rows = [
    ...request.rows.map((row) => readRow(row, bucketNs)),
    ...request.sketchedRows.map((row) => readRow(row, bucketNs * SKETCH_COARSENESS)),
  ]
  return {
    tickNs,
    names: [...nameIndexes.keys()].map((name) => timeline.strings[name].slice(0, NAME_CHARACTERS)),
    rows,
    counters: request.counters.map(readCounter),
    arrows: index.flows.arrowsWithin(request.rows, startNs, endNs),
  }
}
