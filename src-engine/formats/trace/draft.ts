import { Column, StringTable, type StringId } from '../../run/columns'
import type { GrowingPages } from '../../run/pages'
import { ArgsWriter, NO_ARGS, type SliceArgs } from '../../run/slice-args'
import {
  isSourceSlice,
  SliceFlag,
  type SliceIndex,
  type Timeline,
  type Track,
  type TrackIndex,
} from '../../run/timeline'
import { TimelineBuilder } from '../../run/timeline-builder'
import type { ExactTime } from '../exact-time'
import type { ImportLog } from '../import-log'
import { BeginsAndEnds } from './begin-end'
import { FlowPoints } from './flow-points'
import { Lanes, roleOf } from './lanes'
import { TimeColumn, type Clock } from './time-column'

/** The duration of a slice whose end is not known yet. */
export const OPEN = -1
const RELATIVE_CLOCK: Clock = { origin: { us: 0, ps: 0 }, wholeNs: false, isStray: () => false }

export interface FinishedTimeline {
  timeline: Timeline
  args: SliceArgs
  /** The timeline's index for each slice of the draft. */
  finalIndex: Uint32Array
  sourceSlices: number
}

/** A timeline on the source's own clock, while it is being read. Add to it, `settle` it, then `finish` it. */
export class TimelineDraft {
  readonly builder = new TimelineBuilder()
  readonly lanes = new Lanes(this.builder)
  readonly categories = new StringTable()
  readonly beginsAndEnds = new BeginsAndEnds()
  readonly flowPoints = new FlowPoints()
  readonly args: ArgsWriter
  private readonly starts = new TimeColumn(this.builder.startNs)
  private readonly sampleTimes = new TimeColumn(this.builder.samples.timeNs)
  private readonly category = new Column(Uint32Array)
  private readonly record = new Column(Uint32Array)
  private readonly endRecords: [SliceIndex, number][] = []
  private clock = RELATIVE_CLOCK

  constructor(
    pages: GrowingPages,
    private readonly log: ImportLog,
  ) {
    this.args = new ArgsWriter(pages)
    this.builder.strings.intern('')
    this.categories.intern('')
  }

  get isEmpty(): boolean {
    return this.builder.sliceCount + this.builder.samples.track.length === 0
  }

  addSlice(
    track: TrackIndex,
    name: StringId,
    start: ExactTime,
    durNs: number,
    category = 0,
    record = NO_ARGS,
    flags = 0,
  ): SliceIndex {
    this.starts.pushFraction(start)
    this.category.push(category)
    this.record.push(record)
    return this.builder.addSlice(track, name, start.us, durNs, flags)
  }

  addSample(track: TrackIndex, time: ExactTime, value: number): void {
    this.sampleTimes.pushFraction(time)
    this.builder.addSample(track, time.us, value)
  }

  /** Once settled: a slice of our own making, timed from the origin. */
  addDerivedSlice(
    track: TrackIndex,
    name: string,
    startNs: number,
    durNs: number,
    flags: number,
  ): SliceIndex {
    this.category.push(0)
    this.record.push(NO_ARGS)
    return this.builder.addSlice(
      track,
      this.builder.strings.intern(name),
      startNs,
      durNs,
      flags | SliceFlag.derived,
    )
  }

  /** Finds the origin, turns every time into nanoseconds from it, and gives each slice its end. */
  settle(otherTimes?: TimeColumn): Clock | undefined {
    const flags = this.builder.flags.view()
    const found =
      this.starts.findClock((slice) => (flags[slice] & SliceFlag.instant) === 0) ??
      otherTimes?.findClock() ??
      this.starts.findClock() ??
      this.sampleTimes.findClock()
    const clock = (this.clock = found ?? RELATIVE_CLOCK)
    const [startUs, durNs, track] = [
      this.builder.startNs.view(),
      this.builder.durNs.view(),
      this.builder.track.values,
    ]
    const restates = this.lanes.all.map(({ process }) => roleOf(process) === 'summary')
    for (let slice = 0; slice < flags.length; slice++) {
      if (restates[track[slice]] && isSourceSlice(flags[slice]))
        flags[slice] |= SliceFlag.derived | SliceFlag.restated
      if (clock.wholeNs) durNs[slice] = Math.round(durNs[slice])
      if (!clock.isStray(startUs[slice])) continue
      flags[slice] |= SliceFlag.stray
      this.log.repair('stray-time')
    }
    this.log.repair('stray-time', this.sampleTimes.values.view().filter(clock.isStray).length)
    this.starts.rebase(clock)
    this.sampleTimes.rebase(clock)
    this.closeSlices()
    return found
  }

  /** Once settled: whether a time from the origin is on another clock. */
  isStray(timeNs: number): boolean {
    return this.clock.isStray(Math.round(this.clock.origin.us + timeNs / 1000))
  }

  finish(): FinishedTimeline {
    const { builder } = this
    const isUsed = new Uint8Array(this.lanes.all.length)
    for (const tracks of [builder.track.view(), builder.samples.track.view()]) {
      for (let i = 0; i < tracks.length; i++) isUsed[tracks[i]] = 1
    }
    const displayOrder = this.lanes.arrange(isUsed)
    const { timeline, order, finalIndex } = builder.build(displayOrder)
    const tracks = new Array<Track | undefined>(isUsed.length).fill(undefined)
    displayOrder.forEach((track, position) => (tracks[track] = timeline.tracks[position]))
    timeline.flows = this.flowPoints.connect(timeline, tracks, this.clock)
    Object.assign(timeline, this.extent())

    const endRecord = this.endRecords.length > 0 ? new Uint32Array(order.length) : undefined
    for (const [slice, record] of this.endRecords) endRecord![finalIndex[slice]] = record
    const args = {
      category: this.category.gather(order),
      categories: this.categories.strings,
      record: this.record.gather(order),
      endRecord,
      ...this.args.finish(),
    }
    const { flags } = timeline.slices
    let sourceSlices = 0
    for (let slice = 0; slice < flags.length; slice++) if (isSourceSlice(flags[slice])) sourceSlices++
    return { timeline, args, finalIndex, sourceSlices }
  }

  private closeSlices(): void {
    const [startNs, durNs, flags] = [
      this.builder.startNs.view(),
      this.builder.durNs.view(),
      this.builder.flags.view(),
    ]
    const unmatched = this.beginsAndEnds.pair(this.clock, (slice, endNs, record) => {
      durNs[slice] = endNs - startNs[slice]
      if (record !== NO_ARGS) this.endRecords.push([slice, record])
    })
    this.log.repair('unmatched-end', unmatched)
    const firstOpen = durNs.indexOf(OPEN)
    if (firstOpen < 0) return
    const traceEndNs = this.extent()?.endNs ?? 0
    for (let slice = firstOpen; slice < durNs.length; slice++) {
      if (durNs[slice] !== OPEN) continue
      durNs[slice] = flags[slice] & SliceFlag.stray ? 0 : Math.max(0, traceEndNs - startNs[slice])
      flags[slice] |= SliceFlag.unfinished
      this.log.repair('unfinished-slice')
    }
  }

  /** Of the durations that are not stray. */
  private extent(): { startNs: number; endNs: number } | undefined {
    const [starts, durNs, flags] = [
      this.builder.startNs.view(),
      this.builder.durNs.values,
      this.builder.flags.values,
    ]
    let startNs = Infinity
    let endNs = -Infinity
    for (let slice = 0; slice < starts.length; slice++) {
      if (flags[slice] & (SliceFlag.stray | SliceFlag.instant)) continue
      startNs = Math.min(startNs, starts[slice])
      endNs = Math.max(endNs, starts[slice] + Math.max(0, durNs[slice]))
    }
    return startNs <= endNs ? { startNs, endNs } : undefined
  }
}
