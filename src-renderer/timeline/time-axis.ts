import { computed, shallowReactive, shallowRef } from 'vue'

const SHORTEST_VIEW_NS = 1
const MARGIN = 0.01
const REMEMBERED_VIEWS = 100

export interface TimeSpan {
  startNs: number
  endNs: number
}

export const lengthOf = ({ startNs, endNs }: TimeSpan): number => endNs - startNs

function widened({ startNs, endNs }: TimeSpan, share: number): TimeSpan {
  const marginNs = Math.max((endNs - startNs) * share, SHORTEST_VIEW_NS / 2)
  return { startNs: startNs - marginNs, endNs: endNs + marginNs }
}

/** The stretch of time in view. Timelines and charts that share an axis pan and zoom together. */
export class TimeAxis {
  /** What each user of the axis has to show. */
  readonly extents = shallowReactive(new Map<unknown, TimeSpan>())
  readonly markersNs = shallowRef<number[]>([])
  /** The time under the pointer. */
  readonly hoverNs = shallowRef<number>()
  private readonly zoomed = shallowRef<TimeSpan>()
  private readonly history: (TimeSpan | undefined)[] = []

  private readonly wholeSpan = computed(() => {
    const spans = this.extents.size > 0 ? [...this.extents.values()] : [{ startNs: 0, endNs: 0 }]
    const startNs = Math.min(...spans.map((span) => span.startNs))
    return widened({ startNs, endNs: Math.max(...spans.map((span) => span.endNs)) }, MARGIN)
  })

  get whole(): TimeSpan {
    return this.wholeSpan.value
  }

  /** Reactive. */
  get view(): TimeSpan {
    const { whole } = this
    const wanted = this.zoomed.value ?? whole
    const lengthNs = Math.min(Math.max(lengthOf(wanted), SHORTEST_VIEW_NS), lengthOf(whole))
    const startNs = Math.max(whole.startNs, Math.min(wanted.startNs, whole.endNs - lengthNs))
    return { startNs, endNs: startNs + lengthNs }
  }

  /** Makes the present view one that `undo` returns to. */
  remember(): void {
    if (this.history.push(this.zoomed.value) > REMEMBERED_VIEWS) this.history.shift()
  }

  undo(): void {
    this.zoomed.value = this.history.pop()
  }

  reset(): void {
    this.remember()
    this.zoomed.value = undefined
  }

  /** Shows a span, with a margin of `share` of its length on each side. */
  fit(span: TimeSpan, share = 0.1): void {
    this.remember()
    this.zoomed.value = widened(span, share)
  }

  /** A factor above 1 zooms in. The time under the pointer stays where it is. */
  zoom(factor: number, anchorNs = this.hoverNs.value): void {
    const { view } = this
    const fixedNs = anchorNs ?? view.startNs + lengthOf(view) / 2
    const scale = Math.max(1 / factor, SHORTEST_VIEW_NS / lengthOf(view))
    this.moveTo({
      startNs: fixedNs + (view.startNs - fixedNs) * scale,
      endNs: fixedNs + (view.endNs - fixedNs) * scale,
    })
  }

  /** Moves by a share of the view's width. */
  pan(share: number): void {
    const { view } = this
    this.moveTo({
      startNs: view.startNs + share * lengthOf(view),
      endNs: view.endNs + share * lengthOf(view),
    })
  }

  centre(timeNs: number): void {
    this.remember()
    this.pan((timeNs - this.view.startNs) / lengthOf(this.view) - 0.5)
  }

  toggleMarker(timeNs: number): void {
    const markers = this.markersNs.value
    const others = markers.filter((markerNs) => Math.abs(markerNs - timeNs) > lengthOf(this.view) / 300)
    this.markersNs.value =
      others.length < markers.length ? others : [...markers, timeNs].sort((a, b) => a - b)
  }

  private moveTo(span: TimeSpan): void {
    const before = this.view
    this.zoomed.value = span
    // The pointer has not moved, so another time is under it now.
    if (this.hoverNs.value === undefined) return
    const share = (this.hoverNs.value - before.startNs) / lengthOf(before)
    this.hoverNs.value = this.view.startNs + share * lengthOf(this.view)
  }
}
