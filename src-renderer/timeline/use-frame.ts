import { watch } from 'vue'
import type { ViewportRequest } from '@engine/run/viewport'
import { call } from '../api'
import { useAction, type CallState } from '../use-call'
import { decodeFrame } from './frame'
import { depthsBetween, lanesInView } from './lanes'
import { lengthOf } from './time-axis'
import type { TimelineState } from './timeline-state'

const SCREENS = 3
const MIN_BUCKET_PX = 1.25
/** Rows this far above and below the window are fetched too, so that small scrolls ask nothing. */
const SCROLL_MARGIN_PX = 120

type Content = Pick<ViewportRequest, 'rows' | 'sketchedRows' | 'counters'>

/** Keeps a frame that covers the view. One request is under way at a time, and the old frame shows meanwhile. */
export function useFrame(state: TimelineState): CallState {
  const { frame } = state

  function contentWithin(marginPx: number): Content {
    const tracks = state.tracks.value
    const height = state.size.height.value
    const lanes = lanesInView(state.layout.value, state.scrollTop.value, height, marginPx)
    return {
      rows: lanes.flatMap((lane) =>
        depthsBetween(lane, -marginPx, height + marginPx).map(
          (depth) => tracks[lane.track!].firstRow + depth,
        ),
      ),
      sketchedRows: lanes.flatMap(({ sketched }) =>
        sketched.map(({ track, depth }) => tracks[track].firstRow + depth),
      ),
      counters: lanes.flatMap(({ track }) =>
        track !== undefined && tracks[track].kind === 'counter' ? [track] : [],
      ),
    }
  }

  function missingRequest(): ViewportRequest | undefined {
    if (state.tracks.value.length === 0 || state.size.width.value < 1) return undefined
    const view = state.ownView.value
    const viewNs = lengthOf(view)
    const resolution = Math.ceil(Math.log2((MIN_BUCKET_PX * viewNs) / state.size.width.value))
    const bucketNs = 2 ** resolution
    const held = frame.value?.request
    const needed = Object.entries(contentWithin(0)) as [keyof Content, number[]][]
    const isCovered =
      held?.resolution === resolution &&
      held.startNs <= view.startNs - viewNs / 4 &&
      held.startNs + held.buckets * bucketNs >= view.endNs + viewNs / 4 &&
      needed.every(([kind, wanted]) => wanted.every((one) => held[kind].includes(one)))
    if (isCovered) return undefined
    return {
      startNs: Math.floor((view.startNs - viewNs) / bucketNs) * bucketNs,
      resolution,
      buckets: Math.ceil((SCREENS * viewNs) / bucketNs) + 1,
      ...contentWithin(SCROLL_MARGIN_PX),
    }
  }

  const fetching = useAction(async (_: void, options) => {
    for (let request = missingRequest(); request; request = missingRequest()) {
      frame.value = decodeFrame(request, await call('viewport', { ...state.source, ...request }, options))
    }
  })

  watch(
    [state.ownView, state.layout, state.scrollTop, state.size.width, state.size.height],
    () => fetching.running || fetching.run(),
    { immediate: true },
  )
  return fetching
}
