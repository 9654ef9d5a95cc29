import type { Cause } from './steps'
import type { Timeline } from './timeline'

/** The work of one path or precision on one pipe. */
export interface ResourceUsage {
  name: string
  unit: string
  /** For one core. */
  peakPerNs: number
  amount: number
  activeNs: number
  instructions: number
}

export interface PipeUsage {
  core: string
  coreKind: string
  pipe: string
  /** Working, or on the dispatcher also handing out instructions. */
  activeNs: number
  waitNs: Partial<Record<Cause, number>>
  resources: ResourceUsage[]
}

export interface LinkUsage {
  name: string
  peakBytesPerNs: number
  /** A written byte counts at its cost. */
  bytes: number
}

/** Totals over a whole simulated run, skipped iterations included. */
export interface Usage {
  pipes: PipeUsage[]
  links: LinkUsage[]
  cache?: { readHitBytes: number; readMissBytes: number; writeBackBytes: number }
}

/** The rate that one pipe's transfers got from a link. Each value holds until the next time. */
export interface ShareSeries {
  link: string
  label: string
  colorKey: string
  timeNs: number[]
  bytesPerNs: number[]
  /** Where the record of a long run stops. */
  cutAtNs?: number
}

declare module './run' {
  interface RunParts {
    usage: Usage
    predictedTimeline: Timeline
    /** For the pipes of the first blocks of cores, and for the start of a long run. */
    linkShares: { simulated: ShareSeries[]; predicted: ShareSeries[] }
  }
}
