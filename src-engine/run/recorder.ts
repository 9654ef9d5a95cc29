import { JumpingClock, type TimeJump } from './jumping-clock'
import { StepFunction } from './step-function'
import { StepLog } from './step-log'
import { CAUSES, type Cause, type Site, type Steps } from './steps'
import { NO_SLICE, SliceFlag, type SliceIndex, type Timeline, type TrackIndex } from './timeline'
import { TimelineBuilder } from './timeline-builder'
import type { ShareSeries } from './usage'

const MAX_COUNTER_SAMPLES = 200_000
const MAX_SHARE_POINTS = 4000

export const CauseCode = Object.fromEntries(CAUSES.map((cause, code) => [cause, code])) as Record<
  Cause,
  number
>

/** What a recorder needs to know of the instruction behind a slice. */
export interface Recorded {
  name: string
  site: Site
  scope: { weight: number }
  work?: { resource: { name: string; unit: string }; amount: number }
}

export interface Recording {
  timeline: Timeline
  steps: Steps
  shares: ShareSeries[]
  /** Some core issued more than its share of slices, and its lanes stop early. */
  truncated: boolean
}

/** The lanes of one core. Slices are added in simulated time; skipped time is put back at the end. */
export class CoreRecorder {
  readonly tracks: TrackIndex[]
  readonly skippedTrack: TrackIndex
  jumps: TimeJump[] = []
  lastOrdinal = 0

  constructor(
    private readonly recorder: Recorder,
    name: string,
    pipes: string[],
    public slicesLeft: number,
  ) {
    this.tracks = pipes.map((pipe) => recorder.builder.addTrack({ group: name, name: pipe, colorKey: pipe }))
    this.skippedTrack = recorder.builder.addTrack({ group: name, name: 'skipped' })
  }

  /** Returns NO_SLICE once the core's share of slices is used up. */
  add(
    pipe: number,
    what: Recorded,
    ordinal: number,
    startNs: number,
    durNs: number,
    cause: number,
    enabler: SliceIndex,
    flags = 0,
  ): SliceIndex {
    if (--this.slicesLeft < 0) return NO_SLICE
    this.lastOrdinal = ordinal
    return this.recorder.addStep(this.tracks[pipe], what, ordinal, startNs, durNs, cause, enabler, flags)
  }

  /** Sets the duration of a slice that was added before its end was known. */
  end(slice: SliceIndex, endNs: number, contendedNs = 0): void {
    if (slice === NO_SLICE) return
    const { builder, steps } = this.recorder
    builder.durNs.values[slice] = endNs - builder.startNs.values[slice]
    if (contendedNs > 0) steps.setContendedNs(slice, contendedNs)
  }
}

/** Turns what a simulation or a prediction does into a timeline with a cause for every slice. */
export class Recorder {
  readonly builder = new TimelineBuilder()
  readonly steps = new StepLog()
  private readonly cores: CoreRecorder[] = []
  private readonly resources = new Map<Steps['resources'][number], number>([[{ name: '', unit: '' }, 0]])
  private readonly waitNames = new Map<string, number>()
  private readonly counters: { track: TrackIndex; rate: StepFunction }[] = []
  private readonly shares: { link: string; label: string; colorKey: string; rate: StepFunction }[] = []

  addCore(name: string, pipes: string[], maxSlices: number): CoreRecorder {
    const core = new CoreRecorder(this, name, pipes, maxSlices)
    this.cores.push(core)
    return core
  }

  /** Returns the function that reports the link's total rate. */
  addLinkCounter(link: string): (timeNs: number, bytesPerNs: number) => void {
    const track = this.builder.addTrack({ group: 'Links', name: link, unit: 'GB/s' }, 'counter')
    const rate = new StepFunction(MAX_COUNTER_SAMPLES)
    this.counters.push({ track, rate })
    return (timeNs, bytesPerNs) => rate.add(timeNs, bytesPerNs)
  }

  /** Returns the function that reports one pipe's rate on a link. */
  addShare(link: string, core: string, pipe: string): (timeNs: number, bytesPerNs: number) => void {
    const rate = new StepFunction(MAX_SHARE_POINTS)
    this.shares.push({ link, label: `${core} ${pipe}`, colorKey: pipe, rate })
    return (timeNs, bytesPerNs) => rate.add(timeNs, bytesPerNs)
  }

  addStep(
    track: TrackIndex,
    what: Recorded,
    ordinal: number,
    startNs: number,
    durNs: number,
    cause: number,
    enabler: SliceIndex,
    flags: number,
  ): SliceIndex {
    const { builder } = this
    const { work } = what
    const isWait = (flags & SliceFlag.wait) !== 0
    const name = isWait ? this.waitName(what.name) : builder.strings.intern(what.name)
    const slice = builder.addSlice(track, name, startNs, durNs, flags)
    this.steps.add(
      what.site,
      ordinal,
      cause,
      enabler,
      work ? this.resourceId(work.resource) : 0,
      work ? work.amount : 0,
      what.scope.weight,
    )
    const isSignalled =
      cause === CauseCode.flag || cause === CauseCode['core-sync'] || cause === CauseCode.register
    if (isWait && isSignalled && enabler !== NO_SLICE) builder.addFlow(enabler, slice, name)
    return slice
  }

  /** `endNs` is the task's time, which the first view covers. */
  finish(endNs: number): Recording {
    const clock = this.restoreSkippedTime()
    for (const { track, rate } of this.counters) {
      const { timeNs, values } = rate.inRealTime(clock)
      timeNs.forEach((time, sample) => this.builder.addSample(track, time, values[sample]))
    }
    const shares = this.shares.flatMap(({ rate, ...label }): ShareSeries[] => {
      const { timeNs, values: bytesPerNs } = rate.inRealTime(clock)
      return timeNs.length === 0
        ? []
        : [{ ...label, timeNs, bytesPerNs, cutAtNs: rate.isCut ? timeNs.at(-1) : undefined }]
    })
    const { timeline, finalIndex } = this.builder.build()
    const resources = [...this.resources.keys()].map(({ name, unit }) => ({ name, unit }))
    const steps = { ...this.steps.columns(finalIndex), resources }
    const truncated = this.cores.some(({ slicesLeft }) => slicesLeft < 0)
    return {
      timeline: {
        ...timeline,
        startNs: 0,
        endNs: truncated ? timeline.endNs : Math.max(endNs, timeline.endNs),
      },
      steps,
      shares,
      truncated,
    }
  }

  private waitName(name: string): number {
    let id = this.waitNames.get(name)
    if (id === undefined) this.waitNames.set(name, (id = this.builder.strings.intern(`wait ${name}`)))
    return id
  }

  private resourceId(resource: Steps['resources'][number]): number {
    let id = this.resources.get(resource)
    if (id === undefined) this.resources.set(resource, (id = this.resources.size))
    return id
  }

  /** Returns the clock of the links. They belong to no core, so they follow the core that skipped the most. */
  private restoreSkippedTime(): JumpingClock {
    const clocks = this.cores.map((core) => new JumpingClock(core.jumps))
    if (this.cores.some(({ jumps }) => jumps.length > 0)) this.shiftSlices(clocks)
    return clocks.reduce(
      (longest, next) => (next.totalNs > longest.totalNs ? next : longest),
      new JumpingClock([]),
    )
  }

  private shiftSlices(clocks: JumpingClock[]): void {
    const { builder, steps } = this
    const clockOfTrack: JumpingClock[] = []
    this.cores.forEach(({ tracks }, core) => tracks.forEach((track) => (clockOfTrack[track] = clocks[core])))
    for (let slice = 0; slice < builder.sliceCount; slice++) {
      const clock = clockOfTrack[builder.track.values[slice]]
      const ordinal = steps.ordinalOf(slice)
      const beforeNs = clock.offsetAfterNs(ordinal - 1)
      builder.startNs.values[slice] += beforeNs
      if (steps.causeOf(slice) === CauseCode['core-sync'] && builder.flags.values[slice] & SliceFlag.wait) {
        builder.durNs.values[slice] = Math.max(0, builder.durNs.values[slice] + clock.meetingJumpNs(ordinal))
      }
    }
    for (const { jumps, skippedTrack, slicesLeft, lastOrdinal } of this.cores) {
      let offsetNs = 0
      for (const { atNs, jumpNs, ordinal, skippedIterations, site } of jumps) {
        if (skippedIterations > 0 && (slicesLeft >= 0 || ordinal <= lastOrdinal)) {
          const what = { name: `${skippedIterations} iterations skipped`, site, scope: { weight: 0 } }
          this.addStep(
            skippedTrack,
            what,
            ordinal,
            atNs + offsetNs,
            jumpNs,
            CauseCode.none,
            NO_SLICE,
            SliceFlag.skipped | SliceFlag.derived,
          )
        }
        offsetNs += jumpNs
      }
    }
  }
}
