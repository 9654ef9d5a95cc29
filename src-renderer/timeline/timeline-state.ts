import { computed, inject, onScopeDispose, reactive, ref, shallowRef, watch, watchEffect } from 'vue'
import type { InjectionKey, Ref } from 'vue'
import type { SliceFacts } from '@engine/run/viewport-details'
import type { InputOf } from '@main/workbench/api'
import { useCall, useQuery } from '../use-call'
import { pieceNear, type Frame } from './frame'
import { layOutLanes, ROW_PX, rowTop, type LaneChoices } from './lanes'
import { lengthOf, type TimeAxis, type TimeSpan } from './time-axis'

/** A revealed slice is zoomed into if it would be thinner than this. */
const VISIBLE_PX = 4

export type TimelineSource = InputOf<'timelineLayout'>

/** In the timeline's own time. Without `tracks`, it spans every lane. */
export type SelectedRange = TimeSpan & { tracks?: number[] }

/** What the parts of one timeline share. */
export class TimelineState {
  readonly loading
  readonly details
  readonly tracks = computed(() => this.loading.value?.tracks ?? [])
  readonly choices: LaneChoices = reactive({
    openGroups: new Map(),
    openTracks: new Map(),
    pinned: new Set(),
  })
  readonly layout = computed(() => layOutLanes(this.tracks.value, this.choices))
  /** Of the canvas, in CSS pixels. */
  readonly size = { width: ref(0), height: ref(0) }
  readonly scrollTop = ref(0)
  readonly ownView = computed(() => this.shifted(this.axis.view, -1))
  readonly range = shallowRef<SelectedRange>()
  /** The slices around the view. */
  readonly frame = shallowRef<Frame>()
  readonly isDragging = ref(false)
  readonly showsArrows = ref(true)
  readonly hasTooManyArrows = ref(false)
  readonly showsDetails = ref(true)
  readonly searchText = ref('')
  readonly searching = useCall('searchSlices')
  private readonly locating = useCall('sliceFacts')
  /** The slice that the user clicked or stepped to, for which the zoom is left alone. */
  private reachedByHand: number | undefined

  constructor(
    readonly source: TimelineSource,
    readonly axis: TimeAxis,
    readonly offsetNs: Readonly<Ref<number>>,
    readonly selected: Ref<number | undefined>,
  ) {
    this.loading = useQuery('timelineLayout', () => source)
    this.details = useQuery('sliceDetails', () =>
      selected.value === undefined ? undefined : { ...source, slice: selected.value },
    )
    watchEffect(() => {
      const whole = this.loading.value
      if (!whole) return
      // A slice on another clock lies outside the run, and can be reached while it is selected.
      const { startNs, endNs } = this.details.value ? spanOf(this.details.value) : whole
      const extent = { startNs: Math.min(startNs, whole.startNs), endNs: Math.max(endNs, whole.endNs) }
      axis.extents.set(this, this.shifted(extent))
    })
    onScopeDispose(() => axis.extents.delete(this))
    watch(
      () => this.size.width.value > 0 && this.loading.value && this.details.value,
      (slice) => slice && this.reveal(slice),
      { flush: 'post' },
    )
    // The details panel takes room when it opens, and must not cover the slice that opened it.
    watch(this.size.height, () => this.details.value && this.scrollTo(this.details.value))
  }

  /** From the timeline's own time to the axis's, or back. */
  shifted({ startNs, endNs }: TimeSpan, direction: 1 | -1 = 1): TimeSpan {
    const shiftNs = direction * this.offsetNs.value
    return { startNs: startNs + shiftNs, endNs: endNs + shiftNs }
  }

  timeAt(x: number): number {
    return this.ownView.value.startNs + (x / this.size.width.value) * lengthOf(this.ownView.value)
  }

  /** The selected range or slice, on the axis. */
  get selectedSpan(): TimeSpan | undefined {
    const span = this.range.value ?? (this.details.value && spanOf(this.details.value))
    return span && this.shifted(span)
  }

  select(slice: number | undefined, { keepZoom = false } = {}): void {
    this.reachedByHand = keepZoom ? slice : undefined
    this.range.value = undefined
    this.selected.value = slice
  }

  selectView(): void {
    this.select(undefined)
    this.range.value = this.ownView.value
  }

  /** Selects the slice nearest in time in the next row that has one. With no selection, it starts from an edge. */
  stepRow(direction: 1 | -1): void {
    const from = this.details.value
    const { startNs, endNs } = from ? spanOf(from) : this.ownView.value
    const fromRow = from ? this.tracks.value[from.track].firstRow + from.depth : -direction * Infinity
    const [next] = [...(this.frame.value?.rows.values() ?? [])]
      .filter(({ row, count }) => count.length > 0 && direction * (row - fromRow) > 0)
      .sort((a, b) => direction * (a.row - b.row))
    if (next) {
      const piece = pieceNear(next, (startNs + endNs) / 2, Infinity)!
      this.select(next.slices[piece] + next.shown[piece], { keepZoom: true })
    }
  }

  fitSelection(): void {
    if (this.selectedSpan) this.axis.fit(this.selectedSpan)
    else this.axis.reset()
  }

  async fitSlice(slice: number): Promise<void> {
    const facts = await this.locating.run({ ...this.source, slice })
    if (facts) this.axis.fit(this.shifted(spanOf(facts)))
  }

  async stepSearch(direction: 1 | -1): Promise<void> {
    if (!this.searchText.value) return
    const input = { ...this.source, text: this.searchText.value, direction, from: this.selected.value }
    const found = await this.searching.run(input)
    if (found?.match) this.select(found.match.slice)
  }

  togglePin(track: number): void {
    if (!this.choices.pinned.delete(track)) this.choices.pinned.add(track)
  }

  setAllGroupsOpen(isOpen: boolean): void {
    for (const { group } of this.tracks.value) this.choices.openGroups.set(group, isOpen)
  }

  private reveal(slice: SliceFacts): void {
    const { choices, axis } = this
    if (!choices.pinned.has(slice.track)) choices.openGroups.set(this.tracks.value[slice.track].group, true)
    if (slice.depth > 0) choices.openTracks.set(slice.track, true)
    this.scrollTo(slice)
    const span = this.shifted(spanOf(slice))
    const widthPx = (slice.durNs / lengthOf(axis.view)) * this.size.width.value
    if (slice.slice !== this.reachedByHand && slice.durNs > 0 && widthPx < VISIBLE_PX) axis.fit(span, 7)
    else if (span.endNs < axis.view.startNs || span.startNs > axis.view.endNs) axis.centre(span.startNs)
  }

  private scrollTo({ track, depth }: SliceFacts): void {
    const { scrolling, fixedHeight } = this.layout.value
    const lane = scrolling.find((candidate) => candidate.track === track)
    if (!lane) return
    const y = rowTop(lane, depth) - this.scrollTop.value
    const height = this.size.height.value
    if (y >= fixedHeight && y + ROW_PX <= height) return
    this.scrollTop.value = Math.max(0, Math.round(rowTop(lane, depth) - (fixedHeight + height) / 2))
  }
}

export const spanOf = ({ startNs, durNs }: SliceFacts): TimeSpan => ({ startNs, endNs: startNs + durNs })

export const TIMELINE: InjectionKey<TimelineState> = Symbol('timeline')

export const useTimeline = (): TimelineState => inject(TIMELINE)!
