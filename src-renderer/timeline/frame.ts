import type { Viewport, ViewportCounter, ViewportRequest, ViewportRow } from '@engine/run/viewport'
import type { Arrow } from '@engine/run/viewport-flows'
import { colorOf } from '../colors'

export interface FrameRow extends ViewportRow {
  startNs: Float64Array
  endNs: Float64Array
  /** Piece i holds slices `slices[i]` to `slices[i + 1]`. */
  slices: Uint32Array
}

/** An answered viewport, ready to draw at any zoom. Times are the timeline's own, without its offset. */
export interface Frame {
  request: ViewportRequest
  names: string[]
  colors: string[]
  rows: Map<number, FrameRow>
  counters: Map<number, ViewportCounter>
  arrows: Arrow[] | null
}

export function decodeFrame(request: ViewportRequest, viewport: Viewport): Frame {
  function decodeRow(row: ViewportRow): FrameRow {
    const pieces = row.count.length
    const [startNs, endNs] = [new Float64Array(pieces), new Float64Array(pieces)]
    const slices = new Uint32Array(pieces + 1).fill(row.firstSlice, 0, 1)
    for (let piece = 0, tick = 0; piece < pieces; piece++) {
      tick += row.advanceTicks[piece]
      startNs[piece] = request.startNs + tick * viewport.tickNs
      endNs[piece] = startNs[piece] + row.widthTicks[piece] * viewport.tickNs
      slices[piece + 1] = slices[piece] + row.count[piece]
    }
    return { ...row, startNs, endNs, slices }
  }
  return {
    request,
    names: viewport.names,
    colors: viewport.names.map(colorOf),
    rows: new Map(viewport.rows.map((row) => [row.row, decodeRow(row)])),
    counters: new Map(viewport.counters.map((counter) => [counter.track, counter])),
    arrows: viewport.arrows,
  }
}

/** How many values of a sorted list are below `value`. */
export function countBelow(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length]
  while (high > low) {
    const middle = (low + high) >>> 1
    if (value > sorted[middle]) low = middle + 1
    else high = middle
  }
  return low
}

/** The piece at a time, or else the nearest within `reachNs`, so that thin slices can be hit. */
export function pieceNear(row: FrameRow, timeNs: number, reachNs: number): number | undefined {
  const after = countBelow(row.startNs, timeNs)
  const toBeforeNs = after > 0 ? timeNs - row.endNs[after - 1] : Infinity
  const toAfterNs = after < row.startNs.length ? row.startNs[after] - timeNs : Infinity
  if (Math.min(toBeforeNs, toAfterNs) > reachNs) return undefined
  return toBeforeNs <= toAfterNs ? after - 1 : after
}
