/** One direction of a link, or a part of a rank that traffic passes. */
export interface ChannelUse {
  name: string
  kind: 'link' | 'host' | 'memory' | 'relay'
  /** The link type. */
  type: string
  /** Indices into `Fabric.nodes`. */
  from: number
  to: number
  /** What it can carry under the run's effects. A relay has none. */
  bytesPerNs?: number
  bytes: number
  /** Those that were a further copy of data which had just crossed it. */
  duplicateBytes: number
  /** The time that its traffic needs at its full rate. */
  busyUs: number
}

/** Loads that differ only by rounding keep their order. */
export const busiestFirst = (a: ChannelUse, b: ChannelUse): number =>
  Math.fround(b.busyUs) - Math.fround(a.busyUs)

/** The topology of a run, and its load over time. */
export interface Fabric {
  /** The ranks, then the switches. */
  nodes: string[]
  ranks: number
  ranksPerServer: number
  /** Every link, and the other channels that were used. */
  channels: ChannelUse[]
  binNs: number
  bins: number
  /** `bins` for each channel: the mean load in percent of what it can carry. */
  loadPercent: Uint8Array
}

/** All calls of one name. Times are means, from the last rank's joining to the end. */
export interface CollectiveSummary {
  name: string
  calls: number
  ranks: number
  flows: number
  simulatedUs: number
  predictedUs: number
}

export interface FabricSummary {
  ranks: number
  flows: number
  /** Summed over the links. */
  linkBytes: number
  duplicateBytes: number
  /** The busiest channel of each type, the busiest first. The first is the bottleneck. */
  busiest: ChannelUse[]
  collectives: CollectiveSummary[]
  timers: { name: string; us: number }[]
}

declare module './run' {
  interface RunSummary {
    fabric?: FabricSummary
  }
  interface RunParts {
    fabric: Fabric
  }
}
