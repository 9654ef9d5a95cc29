import type { MessagePort } from 'node:worker_threads'
import type { Failure, Progress } from '../workbench/protocol'
import type { Store } from '../store/store'

export interface JobContext {
  /** This thread's own connection. */
  readonly store: Store
  /** Cheap enough for a loop. It also tells the watchdog that the job is alive. */
  progress(stage: string, fraction?: number): void
  /** Runs a user's code under the watchdog, which ends the job if it stops calling `progress` or eats memory. */
  watched<T>(work: () => T): T
}

/** The default export of a file in `jobs/work/`. The file's name is the job's name. */
export type Job<Input = never, Output = unknown> = (
  input: Input,
  context: JobContext,
) => Output | Promise<Output>

/** Slots of the Int32Array that a job shares with its watchdog. */
export const Vital = { threadId: 0, watched: 1, pulse: 2, slots: 3 } as const

export interface JobOrder {
  name: string
  input: unknown
  storeFile: string
  port: MessagePort
  vitals: Int32Array
}

export type JobOutcome = { value: unknown } | { failure: Failure }
export type JobMessage = Progress
