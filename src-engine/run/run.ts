import type { Tasks } from './tasks'
import type { Timeline } from './timeline'

export type RunId = string

export interface Repair {
  kind: string
  count: number
  /** What was wrong and what we did about it. */
  message: string
}

/** What the library lists and the command line prints. Modules that add fields merge them into this interface. */
export interface RunSummary {
  name: string
  origin: 'simulated' | 'measured'
  /** Runs that belong together, such as the ranks of one job, share a group. */
  group?: string
  chip?: string
  /** The chip was worked out from cores and clock rather than read. */
  chipInferred?: boolean
  durationUs: number
  slices: number
  flows: number
  tasks: number
  taskUs: number
  repairs: Repair[]
  warnings: string[]
}

/**
 * What a run can hold. Each part is JSON with typed arrays anywhere inside, and is stored and loaded on its own.
 * Modules that add a part merge it into this interface.
 */
export interface RunParts {
  timeline: Timeline
  tasks: Tasks
}

export interface Run {
  summary: RunSummary
  parts: Partial<RunParts>
}

/** A run whose parts load when they are first asked for. */
export interface OpenRun {
  id: RunId
  summary: RunSummary
  partNames: string[]
  part<Name extends keyof RunParts>(name: Name): RunParts[Name] | undefined
}

/** A run in memory, for code that takes an OpenRun. */
export function asOpenRun(run: Run, id: RunId = ''): OpenRun {
  return { id, summary: run.summary, partNames: Object.keys(run.parts), part: (name) => run.parts[name] }
}
