import { CauseCode, type Recorded, type Recorder } from '../../run/recorder'
import type { Cause } from '../../run/steps'
import { NO_SLICE, SliceFlag, type SliceIndex, type TrackIndex } from '../../run/timeline'
import { predecessorsOf, type Entry, type HostProgram, type Lane, type Operation } from './host-program'

const ONCE = { weight: 1 }
const COLOR_KEYS: Record<string, string> = { kernel: 'compute', collective: 'communication', copy: 'dma' }

/** When each operation of a host program ran. The simulation and the prediction each fill one. */
export class Schedule {
  readonly startNs: Float64Array
  readonly endNs: Float64Array
  /** In order of start. */
  readonly started: Operation[] = []
  /** The kernel whose end freed the cores that this one had to wait for. */
  readonly freedBy = new Map<Operation, Operation>()

  private readonly tracks?: Map<Lane, TrackIndex>

  constructor(
    readonly program: HostProgram,
    private readonly recorder?: Recorder,
  ) {
    this.tracks = recorder && this.addTracks(recorder)
    this.startNs = new Float64Array(program.operations.length)
    this.endNs = new Float64Array(program.operations.length)
  }

  /** To 10 ps, so that rounding shows as no gap between the two. */
  get timeNs(): number {
    return Math.round(100 * this.endNs.reduce((latest, ns) => Math.max(latest, ns), 0)) / 100
  }

  start(operation: Operation, timeNs: number): void {
    this.startNs[operation.index] = timeNs
    this.started.push(operation)
  }

  durationNs({ index }: Operation): number {
    return this.endNs[index] - this.startNs[index]
  }

  lastOf(operations: Operation[]): Operation | undefined {
    let last: Operation | undefined
    for (const one of operations) if (!last || this.endNs[one.index] > this.endNs[last.index]) last = one
    return last
  }

  endOf(operations: Operation[]): number {
    const last = this.lastOf(operations)
    return last ? this.endNs[last.index] : 0
  }

  /** How long a lane stood at an operation before it could start, and why. */
  waitOf(operation: Operation, entry: Entry): { ns: number; cause: Cause } {
    const ns = this.startNs[operation.index] - this.endOf(entry.after)
    const cause = this.freedBy.has(operation) ? 'queue' : operation.entries.length > 1 ? 'core-sync' : 'flag'
    return { ns, cause }
  }

  /** Writes the slices of the hosts and queues. Returns whether they all had room. */
  record(maxSlices: number, workOf: (operation: Operation) => Recorded['work']): boolean {
    const { recorder, tracks } = this
    if (!recorder || !tracks) return true
    const slices = new Int32Array(this.endNs.length).fill(NO_SLICE)
    const sliceOf = (operation?: Operation): SliceIndex => (operation ? slices[operation.index] : NO_SLICE)
    const limit = recorder.builder.sliceCount + maxSlices
    for (const operation of this.started) {
      if (recorder.builder.sliceCount >= limit) return false
      const { index, name, entries, work } = operation
      const startNs = this.startNs[index]
      const enabler = sliceOf(this.freedBy.get(operation) ?? this.lastOf(predecessorsOf(operation)))
      const amount = workOf(operation)
      for (const entry of entries) {
        const what = { name, site: entry.site, scope: ONCE }
        const track = tracks.get(entry.lane)!
        const wait = this.waitOf(operation, entry)
        const before = this.lastOf(entry.after)
        const cause =
          wait.ns > 0 ? wait.cause : before?.work.kind === 'launch' ? 'launch' : before ? 'pipe' : 'none'
        let slice = wait.ns > 0 ? enabler : sliceOf(before)
        const code = CauseCode[cause]
        if (wait.ns > 0)
          slice = recorder.addStep(
            track,
            what,
            index,
            startNs - wait.ns,
            wait.ns,
            code,
            slice,
            SliceFlag.wait,
          )
        if (work.kind !== 'mark' && (work.kind !== 'launch' || this.durationNs(operation) > 0))
          slice = recorder.addStep(
            track,
            { ...what, work: amount },
            index,
            startNs,
            this.durationNs(operation),
            code,
            slice,
            0,
          )
        if (entry === entries[0]) slices[index] = slice
      }
    }
    return true
  }

  /** A queue that does one kind of work takes that kind's colour. */
  private addTracks({ builder }: Recorder): Map<Lane, TrackIndex> {
    const colorKeys = new Map<Lane, string | undefined>()
    for (const { work, entries } of this.program.operations) {
      const key = COLOR_KEYS[work.kind]
      if (!key) continue
      for (const { lane } of entries)
        colorKeys.set(lane, !colorKeys.has(lane) || colorKeys.get(lane) === key ? key : undefined)
    }
    return new Map(
      this.program.lanes
        .toSorted((a, b) => a.rank - b.rank)
        .map((lane) => [
          lane,
          builder.addTrack({
            group: `rank ${lane.rank}`,
            name: lane.name,
            colorKey: lane.isHost ? lane.name : colorKeys.get(lane),
          }),
        ]),
    )
  }
}
