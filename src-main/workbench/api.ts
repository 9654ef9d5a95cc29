import type { z } from 'zod'
import type { JobPool } from '../jobs/pool'
import type { Store } from '../store/store'
import type { CallOptions } from './protocol'

export interface CallContext extends CallOptions {
  store: Store
  jobs: JobPool
}

export interface Call<Schema extends z.ZodType = z.ZodType, Result = unknown> {
  input: Schema
  handle(input: z.output<Schema>, context: CallContext): Result | Promise<Result>
}

/** Inputs and results are plain JSON, so that every transport gives the same answer. */
export function call<Schema extends z.ZodType, Result>(
  input: Schema,
  handle: (input: z.output<Schema>, context: CallContext) => Result | Promise<Result>,
): Call<Schema, Result> {
  return { input, handle }
}

/** Every call of the workbench. Each file in `calls/` exports `calls` and merges their type in here. */
export interface Api {}

export type Method = keyof Api
export type InputOf<M extends Method> = z.input<Api[M]['input']>
export type ResultOf<M extends Method> = Awaited<ReturnType<Api[M]['handle']>>
export type Caller = <M extends Method>(
  method: M,
  input: InputOf<M>,
  options?: CallOptions,
) => Promise<ResultOf<M>>
