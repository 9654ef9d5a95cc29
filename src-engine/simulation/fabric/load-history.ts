import type { ChannelIndex } from '../../chips/fabric/topology'

const MAX_BINS = 256

/** What each channel carried, in bins of time that double in width as the run grows. */
export class LoadHistory {
  binNs = 1
  private readonly bins: (Float64Array | undefined)[]
  private readonly perNs: Float64Array
  private readonly sinceNs: Float64Array

  constructor(channels: number) {
    this.bins = Array.from({ length: channels })
    this.perNs = new Float64Array(channels)
    this.sinceNs = new Float64Array(channels)
  }

  set(channel: ChannelIndex, timeNs: number, perNs: number): void {
    const held = this.perNs[channel]
    let fromNs = this.sinceNs[channel]
    this.perNs[channel] = perNs
    this.sinceNs[channel] = timeNs
    if (held === 0) return
    this.cover(timeNs)
    const bins = (this.bins[channel] ??= new Float64Array(MAX_BINS))
    for (let bin = Math.floor(fromNs / this.binNs); fromNs < timeNs; bin++) {
      const untilNs = Math.min(timeNs, (bin + 1) * this.binNs)
      bins[bin] += held * (untilNs - fromNs)
      fromNs = untilNs
    }
  }

  /** Returns how many bins reach to `timeNs`. */
  cover(timeNs: number): number {
    for (; timeNs > this.binNs * MAX_BINS; this.binNs *= 2) {
      for (const bins of this.bins) {
        if (!bins) continue
        for (let bin = 0; bin < MAX_BINS / 2; bin++) bins[bin] = bins[2 * bin] + bins[2 * bin + 1]
        bins.fill(0, MAX_BINS / 2)
      }
    }
    return Math.ceil(timeNs / this.binNs)
  }

  amountsOf(channel: ChannelIndex): Float64Array | undefined {
    return this.bins[channel]
  }
}
