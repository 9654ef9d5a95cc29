import type { SourcePlace } from '../errors'
import { NO_SLICE, SliceFlag, type SliceIndex } from './timeline'
import type { OpenRun } from './run'

/** Why a slice could not start, or a wait end, any earlier. */
export const CAUSES = [
  'none',
  'pipe',
  'dispatch',
  'queue',
  'flag',
  'barrier',
  'core-sync',
  'link',
  'launch',
  'register',
] as const
export type Cause = (typeof CAUSES)[number]

/** A place in a kernel's source as one number: the file's index above the line. 0 is no place. */
export type Site = number
export const SITE_LINE_BITS = 20

export interface SourceFile {
  path: string
  text: string
}

export function placeOfSite(files: SourceFile[], site: Site): SourcePlace | undefined {
  const file = files[site >>> SITE_LINE_BITS]
  return site > 0 && file ? { file: file.path, line: site & ((1 << SITE_LINE_BITS) - 1) } : undefined
}

/** What a simulation knows of each slice of the timeline, in the same order. */
export interface Steps {
  site: Uint32Array
  /** The instruction's number in its core's stream. */
  ordinal: Uint32Array
  /** An index into CAUSES. */
  cause: Uint8Array
  /** The slice whose end let this work start or this wait end, or -1. */
  enabler: Int32Array
  /** An index into `resources`: the path or precision that did the work. */
  resource: Uint16Array
  amount: Float64Array
  /** How much longer a transfer took than it would with its links to itself. */
  contendedNs: Float32Array
  /** How many executions the slice stands for; above 1 in the measured windows of an extrapolated run. */
  weight: Float32Array
  resources: { name: string; unit: string }[]
}

declare module './run' {
  interface RunParts {
    steps: Steps
    /** The kernel's file first, then the files it imports. */
    sources: SourceFile[]
  }
}

export interface StepDetails {
  isWait: boolean
  cause: Cause
  enabler?: SliceIndex
  place?: SourcePlace
  sourceLine?: string
  work?: { resource: string; amount: number; unit: string; contendedNs: number }
}

export function stepDetails(run: OpenRun, slice: SliceIndex): StepDetails | undefined {
  const [steps, timeline, sources = []] = [run.part('steps'), run.part('timeline'), run.part('sources')]
  if (!steps || !timeline) return undefined
  const place = placeOfSite(sources, steps.site[slice])
  const { name: resource, unit } = steps.resources[steps.resource[slice]]
  const amount = steps.amount[slice]
  return {
    isWait: (timeline.slices.flags[slice] & SliceFlag.wait) !== 0,
    cause: CAUSES[steps.cause[slice]],
    enabler: steps.enabler[slice] === NO_SLICE ? undefined : steps.enabler[slice],
    place,
    sourceLine:
      place && sources[steps.site[slice] >>> SITE_LINE_BITS].text.split('\n')[place.line - 1]?.trim(),
    work: amount > 0 ? { resource, amount, unit, contendedNs: steps.contendedNs[slice] } : undefined,
  }
}
