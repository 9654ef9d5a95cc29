import type { ChannelIndex, Topology } from '../../chips/fabric/topology'
import { CauseCode, type Recorder } from '../../run/recorder'
import { NO_SLICE, SliceFlag, type TrackIndex } from '../../run/timeline'
import type { Flow } from './network'

const MAX_LANES = 160
const MAX_FLOW_SLICES = 100_000
/** Flows at once stack up as rows, and more than this many say less than the link's rate does. */
const MAX_ROWS = 16
const FLOW = { name: 'flow', unit: 'B' }

interface LinkLane {
  onRate(timeNs: number, bytesPerNs: number): void
  track: TrackIndex
  /** When the last slice of each row ended. */
  rowEndsNs: number[]
}

/** For the links that carry the most: a counter of the rate, and a slice for each flow that starts on them. */
export class LinkLanes {
  private readonly lanes: (LinkLane | undefined)[]
  private slicesLeft = MAX_FLOW_SLICES

  constructor(
    private readonly recorder: Recorder,
    { channels }: Topology,
    bytesByChannel: Float64Array,
  ) {
    this.lanes = Array.from({ length: channels.length })
    const shown = [...channels.keys()]
      .filter((channel) => bytesByChannel[channel] > 0 && channels[channel].kind !== 'relay')
      .sort((a, b) => bytesByChannel[b] / channels[b].peakPerNs - bytesByChannel[a] / channels[a].peakPerNs)
      .slice(0, MAX_LANES)
      .sort((a, b) => channels[a].from - channels[b].from || channels[a].to - channels[b].to)
    const counters = shown.map((channel) => recorder.addLinkCounter(channels[channel].name))
    for (const [nth, channel] of shown.entries()) {
      const track = recorder.builder.addTrack({ group: 'Flows', name: channels[channel].name })
      this.lanes[channel] = { onRate: counters[nth], track, rowEndsNs: [] }
    }
  }

  setRate(channel: ChannelIndex, timeNs: number, bytesPerNs: number): void {
    this.lanes[channel]?.onRate(timeNs, bytesPerNs)
  }

  addFlow(name: string, { shape, startNs }: Flow, bytes: number, endNs: number): void {
    const lane = this.lanes[shape.channels[0]]
    if (!lane || this.slicesLeft === 0) return
    const free = lane.rowEndsNs.findIndex((rowEndNs) => rowEndNs <= startNs)
    if (free < 0 && lane.rowEndsNs.length === MAX_ROWS) return
    lane.rowEndsNs[free < 0 ? lane.rowEndsNs.length : free] = endNs
    this.slicesLeft--
    const what = { name, site: 0, scope: { weight: 1 }, work: { resource: FLOW, amount: bytes } }
    const flags = SliceFlag.derived | SliceFlag.restated
    this.recorder.addStep(lane.track, what, 0, startNs, endNs - startNs, CauseCode.none, NO_SLICE, flags)
  }
}
