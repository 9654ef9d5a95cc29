import { Column, groupByKey, lowerBound, upperBound, type StringId } from '../../run/columns'
import { NO_SLICE, type SliceIndex, type Timeline, type Track, type TrackIndex } from '../../run/timeline'
import { sortFlows, sortIfNeeded } from '../../run/timeline-builder'
import type { ExactTime } from '../exact-time'
import { TimeColumn, type Clock } from './time-column'

/** In the order that they take at one time. `endAtNext` points at the next slice, the others at the enclosing one. */
export const FlowPhase = { start: 0, step: 1, end: 2, endAtNext: 3 } as const

/** Writers round a slice's start, its duration and a flow's time each on its own. */
const ROUNDING_NS = 1

/** The starts, steps and ends of flows, which become arrows once the slices are in place. */
export class FlowPoints {
  private readonly flow = new Column(Uint32Array)
  private readonly phase = new Column(Uint8Array)
  private readonly track = new Column(Uint32Array)
  private readonly times = new TimeColumn()
  private readonly nameOfFlow = new Column(Uint32Array)

  /** Returns the number of a new flow id. */
  addId(name: StringId): number {
    this.nameOfFlow.push(name)
    return this.nameOfFlow.length - 1
  }

  add(flow: number, phase: number, track: TrackIndex, time: ExactTime): void {
    this.flow.push(flow)
    this.phase.push(phase)
    this.track.push(track)
    this.times.push(time)
  }

  /** `tracks` gives the timeline's track for each index that was passed to `add`. */
  connect(timeline: Timeline, tracks: (Track | undefined)[], clock: Clock): Timeline['flows'] {
    const timeNs = this.times.rebase(clock)
    const phase = this.phase.values
    const slices = new Int32Array(timeNs.length)
    for (let point = 0; point < slices.length; point++) {
      const track = tracks[this.track.values[point]]
      const find = phase[point] === FlowPhase.endAtNext ? nextSlice : enclosingSlice
      slices[point] = track ? find(timeline, track, timeNs[point]) : NO_SLICE
    }

    const [from, to, name] = [new Column(Uint32Array), new Column(Uint32Array), new Column(Uint32Array)]
    const addArrow = (source: number, target: number): void => {
      if (slices[source] === NO_SLICE || slices[target] === NO_SLICE) return
      from.push(slices[source])
      to.push(slices[target])
      name.push(this.nameOfFlow.values[this.flow.values[source]])
    }
    const { order, starts } = groupByKey(this.flow.view(), this.nameOfFlow.length)
    for (let flow = 0; flow < this.nameOfFlow.length; flow++) {
      if (starts[flow + 1] - starts[flow] === 2) {
        // A lone pair holds even where the device's clock puts the end before the start.
        const [a, b] = [order[starts[flow]], order[starts[flow] + 1]]
        if (phase[a] === FlowPhase.start && phase[b] !== FlowPhase.start) addArrow(a, b)
        else if (phase[b] === FlowPhase.start && phase[a] !== FlowPhase.start) addArrow(b, a)
      } else {
        chain(order.subarray(starts[flow], starts[flow + 1]), phase, timeNs, addArrow)
      }
    }
    return sortFlows({ from: from.view(), to: to.view(), name: name.view() }, timeline.slices.startNs)
  }
}

/** Links the points of one id in order of time. After an end, the id is free for a new flow. */
function chain(
  points: Uint32Array,
  phase: Uint8Array,
  timeNs: Float64Array,
  addArrow: (source: number, target: number) => void,
): void {
  sortIfNeeded(points, (a, b) => timeNs[a] - timeNs[b] || phase[a] - phase[b] || a - b)
  // One launch may run several tasks, so the only start of an id serves all of its ends.
  const starts = points.filter((point) => phase[point] === FlowPhase.start)
  const onlyStart = starts.length === 1 ? starts[0] : -1
  let last = -1
  for (let i = 0; i < points.length; i++) {
    const [point, next] = [points[i], points[i + 1]]
    if (
      phase[point] === FlowPhase.start &&
      last >= 0 &&
      phase[next] >= FlowPhase.end &&
      timeNs[next] === timeNs[point]
    ) {
      // The open flow ends at the very time that its id is used again.
      addArrow(last, points[++i])
    } else if (phase[point] !== FlowPhase.start) {
      if (last < 0) continue
      addArrow(last, point)
    }
    last = phase[point] >= FlowPhase.end ? onlyStart : point
  }
}

/** The deepest slice that holds the time; failing that, one that only just misses it. */
function enclosingSlice({ rowStarts, slices }: Timeline, track: Track, timeNs: number): SliceIndex {
  let nearMiss = NO_SLICE
  for (let row = track.firstRow + track.rowCount - 1; row >= track.firstRow; row--) {
    const next = upperBound(slices.startNs, timeNs, rowStarts[row], rowStarts[row + 1])
    if (next > rowStarts[row]) {
      const startNs = slices.startNs[next - 1]
      const endNs = startNs + slices.durNs[next - 1]
      if (timeNs < endNs || timeNs === startNs) return next - 1
      if (nearMiss === NO_SLICE && timeNs <= endNs + ROUNDING_NS) nearMiss = next - 1
    }
    if (nearMiss === NO_SLICE && next < rowStarts[row + 1] && slices.startNs[next] <= timeNs + ROUNDING_NS)
      nearMiss = next
  }
  return nearMiss
}

function nextSlice(timeline: Timeline, track: Track, timeNs: number): SliceIndex {
  const { rowStarts, slices } = timeline
  let first = NO_SLICE
  for (let row = track.firstRow; row < track.firstRow + track.rowCount; row++) {
    const next = lowerBound(slices.startNs, timeNs, rowStarts[row], rowStarts[row + 1])
    if (next < rowStarts[row + 1] && (first === NO_SLICE || slices.startNs[next] < slices.startNs[first]))
      first = next
  }
  return first === NO_SLICE ? enclosingSlice(timeline, track, timeNs) : first
}
