import { Column, groupByKey, StringTable, type StringId } from './columns'
import { RowPacker } from './row-packing'
import type { SliceIndex, Timeline, Track, TrackIndex, TrackLabel } from './timeline'

export interface BuiltTimeline {
  timeline: Timeline
  /** For each slice of the timeline, the number that `addSlice` gave it. Use it with `Column.gather`. */
  order: Uint32Array
  /** The inverse of `order`. */
  finalIndex: Uint32Array
}

/** Collects slices, flows and samples in any order, and sorts them into a Timeline. */
export class TimelineBuilder {
  readonly strings = new StringTable()
  readonly startNs = new Column(Float64Array)
  readonly durNs = new Column(Float64Array)
  readonly track = new Column(Uint32Array)
  readonly name = new Column(Uint32Array)
  readonly flags = new Column(Uint8Array)
  readonly labels: (TrackLabel & Pick<Track, 'kind'>)[] = []
  private readonly flows = {
    from: new Column(Uint32Array),
    to: new Column(Uint32Array),
    name: new Column(Uint32Array),
  }
  readonly samples = {
    track: new Column(Uint32Array),
    timeNs: new Column(Float64Array),
    value: new Column(Float64Array),
  }

  get sliceCount(): number {
    return this.startNs.length
  }

  addTrack(label: TrackLabel, kind: Track['kind'] = 'slices'): TrackIndex {
    return this.labels.push({ ...label, kind }) - 1
  }

  addSlice(track: TrackIndex, name: StringId, startNs: number, durNs: number, flags = 0): SliceIndex {
    this.track.push(track)
    this.name.push(name)
    this.startNs.push(startNs)
    this.durNs.push(durNs)
    this.flags.push(flags)
    return this.startNs.length - 1
  }

  addFlow(from: SliceIndex, to: SliceIndex, name: StringId): void {
    this.flows.from.push(from)
    this.flows.to.push(to)
    this.flows.name.push(name)
  }

  addSample(track: TrackIndex, timeNs: number, value: number): void {
    this.samples.track.push(track)
    this.samples.timeNs.push(timeNs)
    this.samples.value.push(value)
  }

  /** Empty tracks are dropped. The rest appear in `displayOrder`, by default as they were added. */
  build(displayOrder: TrackIndex[] = this.labels.map((_, index) => index)): BuiltTimeline {
    const slicesByTrack = groupByKey(this.track.view(), this.labels.length)
    const samplesByTrack = groupByKey(this.samples.track.view(), this.labels.length)
    const sampleOrder = new Uint32Array(samplesByTrack.order.length)
    const sliceRows = new Uint32Array(this.sliceCount)
    const byStart = new Uint32Array(this.sliceCount)
    const tracks: Track[] = []
    const ids = new Set<string>()
    let firstRow = 0
    let firstSlice = 0
    let firstSample = 0

    for (const index of displayOrder) {
      const slices = slicesByTrack.order.subarray(
        slicesByTrack.starts[index],
        slicesByTrack.starts[index + 1],
      )
      const samples = samplesByTrack.order.subarray(
        samplesByTrack.starts[index],
        samplesByTrack.starts[index + 1],
      )
      if (slices.length + samples.length === 0) continue
      const rowCount = this.packRows(slices, firstRow, sliceRows.subarray(firstSlice))
      byStart.set(slices, firstSlice)
      const maxValue = this.sortSamples(samples)
      sampleOrder.set(samples, firstSample)
      const label = this.labels[index]
      const id = uniqueId(`${label.group} / ${label.name}`, ids)
      tracks.push({ ...label, id, firstRow, rowCount, firstSample, sampleCount: samples.length, maxValue })
      firstRow += rowCount
      firstSlice += slices.length
      firstSample += samples.length
    }

    const { order, starts: rowStarts } = groupByKey(sliceRows, firstRow)
    const finalIndex = sliceRows
    for (let slice = 0; slice < order.length; slice++)
      finalIndex[(order[slice] = byStart[order[slice]])] = slice
    const slices = {
      startNs: this.startNs.gather(order),
      durNs: this.durNs.gather(order),
      name: this.name.gather(order),
      flags: this.flags.gather(order),
    }
    const samples = {
      timeNs: this.samples.timeNs.gather(sampleOrder),
      value: this.samples.value.gather(sampleOrder),
    }
    const [from, to] = [this.flows.from, this.flows.to].map((ends) =>
      ends.view().map((slice) => finalIndex[slice]),
    )
    const flows = sortFlows({ from, to, name: this.flows.name.view() }, slices.startNs)
    const timeline = {
      strings: this.strings.strings,
      tracks,
      rowStarts,
      slices,
      flows,
      samples,
      ...extentOf(slices, samples),
    }
    return { timeline, order, finalIndex }
  }

  /** Sorts one track's slices in place, writes the row of each, and returns how many rows they need. */
  private packRows(slices: Uint32Array, firstRow: number, rows: Uint32Array): number {
    const startNs = this.startNs.values
    const durNs = this.durNs.values
    sortIfNeeded(slices, (a, b) => startNs[a] - startNs[b] || longerFirst(durNs[a], durNs[b]) || a - b)
    const packer = new RowPacker()
    for (let i = 0; i < slices.length; i++)
      rows[i] = firstRow + packer.place(startNs[slices[i]], durNs[slices[i]])
    return packer.rowCount
  }

  /** Sorts one track's samples in place and returns their largest value. */
  private sortSamples(samples: Uint32Array): number {
    const timeNs = this.samples.timeNs.values
    const value = this.samples.value.values
    sortIfNeeded(samples, (a, b) => timeNs[a] - timeNs[b] || a - b)
    return samples.reduce((largest, sample) => Math.max(largest, value[sample]), 0)
  }
}

/** Puts flows in the order that a Timeline keeps: by the start of their target. */
export function sortFlows(flows: Timeline['flows'], startNs: Float64Array): Timeline['flows'] {
  const { from, to, name } = flows
  const order = to.map((_, flow) => flow)
  sortIfNeeded(order, (a, b) => startNs[to[a]] - startNs[to[b]] || a - b)
  return {
    from: order.map((flow) => from[flow]),
    to: order.map((flow) => to[flow]),
    name: order.map((flow) => name[flow]),
  }
}

/** A parent goes before its children, but an empty slice before all, so that it nests in nothing that starts with it. */
function longerFirst(aNs: number, bNs: number): number {
  return aNs === 0 || bNs === 0 ? aNs - bNs : bNs - aNs
}

export function sortIfNeeded(indices: Uint32Array, compare: (a: number, b: number) => number): void {
  for (let i = 1; i < indices.length; i++) {
    if (compare(indices[i - 1], indices[i]) > 0) return void indices.sort(compare)
  }
}

function uniqueId(wanted: string, taken: Set<string>): string {
  let id = wanted
  for (let copy = 2; taken.has(id); copy++) id = `${wanted} (${copy})`
  taken.add(id)
  return id
}

function extentOf(
  slices: Timeline['slices'],
  samples: Timeline['samples'],
): { startNs: number; endNs: number } {
  let startNs = Infinity
  let endNs = -Infinity
  for (let i = 0; i < slices.startNs.length; i++) {
    startNs = Math.min(startNs, slices.startNs[i])
    endNs = Math.max(endNs, slices.startNs[i] + slices.durNs[i])
  }
  if (slices.startNs.length === 0) {
    startNs = samples.timeNs.reduce((a, b) => Math.min(a, b), Infinity)
    endNs = samples.timeNs.reduce((a, b) => Math.max(a, b), -Infinity)
  }
  return startNs <= endNs ? { startNs, endNs } : { startNs: 0, endNs: 0 }
}
