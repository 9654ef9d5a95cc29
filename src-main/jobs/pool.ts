import { availableParallelism } from 'node:os'
import { MessageChannel } from 'node:worker_threads'
import { Piscina } from 'piscina'
import { InputError, messageOf } from '@engine/errors'
import { workerFile } from '../locations'
import { errorOf } from '../workbench/failures'
import type { CallOptions } from '../workbench/protocol'
import { Vital, type Job, type JobMessage, type JobOrder, type JobOutcome } from './job'
import { DEFAULT_LIMITS, startWatchdog, type JobLimits } from './watchdog'

const IDLE_TIMEOUT_MS = 30_000
/** So that a short job need not wait behind a search that fills every core. */
const SPARE_THREADS = 2

/** Runs jobs in worker threads, so that the caller never freezes and a runaway job can be ended. */
export class JobPool {
  readonly threadCount = Math.max(2, availableParallelism())
  private threads: Piscina<JobOrder, JobOutcome> | undefined

  constructor(private readonly storeFile: string) {}

  /** Name the job's type to check the call: `run<typeof profileJob>('profile', ...)`. */
  async run<J extends Job>(
    name: string,
    input: Parameters<J>[0],
    { signal, onProgress }: CallOptions = {},
    limits: Partial<JobLimits> = {},
  ): Promise<Awaited<ReturnType<J>>> {
    const threads = (this.threads ??= new Piscina({
      filename: workerFile,
      // A cancel ends its thread, and with no minimum none would start for the jobs that wait.
      minThreads: 1,
      maxThreads: this.threadCount + SPARE_THREADS,
      idleTimeout: IDLE_TIMEOUT_MS,
      atomics: 'disabled',
      resourceLimits: { maxOldGenerationSizeMb: 4096, maxYoungGenerationSizeMb: 32 },
    }))
    const { port1: inbox, port2: port } = new MessageChannel()
    inbox.on('message', (progress: JobMessage) => onProgress?.(progress))
    const vitals = new Int32Array(new SharedArrayBuffer(Vital.slots * Int32Array.BYTES_PER_ELEMENT))
    const overLimit = new AbortController()
    const end = (reason: string): void => overLimit.abort(new InputError(reason))
    const stopWatchdog = startWatchdog(vitals, () => threads.threads, { ...DEFAULT_LIMITS, ...limits }, end)
    const stop = AbortSignal.any(signal ? [signal, overLimit.signal] : [overLimit.signal])

    let outcome: JobOutcome
    try {
      const order = { name, input, storeFile: this.storeFile, port, vitals }
      outcome = await threads.run(order, { signal: stop, transferList: [port] as never })
    } catch (error) {
      if (stop.aborted) throw stop.reason
      throw new InputError(`The job ended before it was done: ${messageOf(error)}.`)
    } finally {
      stopWatchdog()
      inbox.close()
    }
    if ('failure' in outcome) throw errorOf(outcome.failure)
    return outcome.value as Awaited<ReturnType<J>>
  }

  async close(): Promise<void> {
    await this.threads?.destroy()
  }
}
