import { useEventListener } from '@vueuse/core'
import { computed, shallowRef, type ComputedRef, type Ref } from 'vue'
import { countBelow, pieceNear, type Frame } from './frame'
import { depthsBetween, rowTop, RULER_PX, type Lane } from './lanes'
import type { TimelineState } from './timeline-state'

const DRAG_PX = 4
const REACH_PX = 3
const WHEEL_PX_PER_DOUBLING = 250
/** Wheel turns closer together than this are one zoom to undo. */
const ONE_GESTURE_MS = 600

interface Point {
  x: number
  y: number
}

/** What lies under the pointer. */
export interface Hit extends Point {
  lane?: Lane
  slice?: number
  /** How many slices share the pixel. */
  count?: number
  counterValue?: number
}

export function usePointer(
  state: TimelineState,
  canvas: Readonly<Ref<HTMLCanvasElement | null>>,
  lanes: Readonly<Ref<Lane[]>>,
  frame: Readonly<Ref<Frame | undefined>>,
): ComputedRef<Hit | undefined> {
  const { axis, size } = state
  const pointer = shallowRef<Point>()
  let press: (Point & { timeNs: number; scrollTop: number; pans: boolean }) | undefined
  let lastWheelMs = -Infinity

  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => ({ x: offsetX, y: offsetY })

  function hitAt({ x, y }: Point): Hit {
    // Pinned lanes come last, and cover those that scrolled under them.
    const lane =
      y < RULER_PX ? undefined : lanes.value.findLast(({ top, height }) => y >= top && y < top + height)
    if (lane?.track === undefined) return { x, y, lane }
    const timeNs = state.timeAt(x)
    const counter = frame.value?.counters.get(lane.track)
    if (counter) return { x, y, lane, counterValue: counter.last[countBelow(counter.startNs, timeNs) - 1] }
    const [depth] = depthsBetween(lane, y - 1, y + 1)
    if (depth === undefined) return { x, y, lane }
    const row = frame.value?.rows.get(state.tracks.value[lane.track].firstRow + depth)
    const piece = row && pieceNear(row, timeNs, state.timeAt(x + REACH_PX) - timeNs)
    if (!row || piece === undefined) return { x, y, lane }
    return { x, y, lane, slice: row.slices[piece] + row.shown[piece], count: row.count[piece] }
  }

  /** A folded group stands for all its tracks. */
  function tracksBetween(fromY: number, toY: number): number[] {
    const { pinned, scrolling } = state.layout.value
    const [top, bottom] = [Math.min(fromY, toY), Math.max(fromY, toY)]
    const tracks = state.tracks.value
    return [...pinned, ...scrolling]
      .filter((lane) => lane.top <= bottom && lane.top + lane.height > top)
      .flatMap(({ track, group, isOpen }) =>
        track === undefined
          ? [...tracks.keys()].filter((at) => !isOpen && tracks[at].group === group)
          : [track],
      )
  }

  const unscrolled = (y: number, scrollTop: number): number =>
    y < state.layout.value.fixedHeight ? y : y + scrollTop

  function drag(from: NonNullable<typeof press>, to: Point): void {
    if (from.pans) {
      axis.pan((from.timeNs - state.timeAt(to.x)) / (state.timeAt(size.width.value) - state.timeAt(0)))
      state.scrollTop.value = Math.max(0, from.scrollTop + from.y - to.y)
      return
    }
    const timeNs = state.timeAt(Math.max(0, Math.min(size.width.value, to.x)))
    const tracks = tracksBetween(unscrolled(from.y, from.scrollTop), unscrolled(to.y, state.scrollTop.value))
    state.selected.value = undefined
    state.range.value = {
      startNs: Math.min(from.timeNs, timeNs),
      endNs: Math.max(from.timeNs, timeNs),
      tracks: from.y < RULER_PX || tracks.length === 0 ? undefined : tracks,
    }
  }

  function click(point: Point): void {
    const { lane, slice } = hitAt(point)
    if (lane && lane.track === undefined) state.choices.openGroups.set(lane.group, !lane.isOpen)
    else if (lane?.sketched.length && point.y > rowTop(lane, lane.rowCount))
      state.choices.openTracks.set(lane.track!, true)
    else state.select(slice, { keepZoom: true })
  }

  useEventListener(canvas, 'pointerdown', (event) => {
    if (event.button > 1) return
    canvas.value?.setPointerCapture(event.pointerId)
    const point = pointOf(event)
    const pans = event.shiftKey || event.button === 1
    press = { ...point, timeNs: state.timeAt(point.x), scrollTop: state.scrollTop.value, pans }
  })
  useEventListener(canvas, 'pointermove', (event) => {
    const point = (pointer.value = pointOf(event))
    if (press && Math.hypot(point.x - press.x, point.y - press.y) >= DRAG_PX) state.isDragging.value = true
    if (press && state.isDragging.value) drag(press, point)
    axis.hoverNs.value = state.timeAt(point.x) + state.offsetNs.value
  })
  useEventListener(canvas, ['pointerup', 'pointercancel'], (event) => {
    if (press && !state.isDragging.value && event.type === 'pointerup') click(press)
    press = undefined
    state.isDragging.value = false
  })
  useEventListener(canvas, 'pointerleave', () => (pointer.value = axis.hoverNs.value = undefined))
  useEventListener(canvas, 'dblclick', (event) => {
    const { slice, lane } = hitAt(pointOf(event))
    if (slice !== undefined) void state.fitSlice(slice)
    else if (!lane || lane.track !== undefined) axis.reset()
  })
  useEventListener(
    canvas,
    'wheel',
    (event) => {
      const isZoom = event.ctrlKey || event.metaKey
      if (!isZoom && !event.shiftKey && Math.abs(event.deltaX) <= Math.abs(event.deltaY)) return
      event.preventDefault()
      if (!isZoom) return axis.pan((event.deltaX || event.deltaY) / size.width.value)
      if (event.timeStamp - lastWheelMs > ONE_GESTURE_MS) axis.remember()
      lastWheelMs = event.timeStamp
      axis.zoom(2 ** (-event.deltaY / WHEEL_PX_PER_DOUBLING))
    },
    { passive: false },
  )

  return computed(() => (pointer.value && !state.isDragging.value ? hitAt(pointer.value) : undefined))
}
