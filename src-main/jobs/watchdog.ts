import type { Worker } from 'node:worker_threads'
import { Vital } from './job'

const CHECK_INTERVAL_MS = 50

export interface JobLimits {
  /** How long a user's code may run without issuing an instruction. */
  stallSeconds: number
  /** How long a user's code may run in all. */
  runSeconds: number
  memoryMiB: number
}

export const DEFAULT_LIMITS: JobLimits = { stallSeconds: 10, runSeconds: 600, memoryMiB: 1024 }

/** Watches a job while it runs a user's code, and calls `end` with the reason once it passes a limit. */
export function startWatchdog(
  vitals: Int32Array,
  threads: () => Worker[],
  limits: JobLimits,
  end: (reason: string) => void,
): () => void {
  let lastPulse = 0
  // Counted in checks, not by the clock, so that a laptop's sleep is not taken for a stall.
  let stalledMs = 0
  let watchedMs = 0

  async function checkMemory(): Promise<void> {
    const thread = threads().find(({ threadId }) => threadId === Atomics.load(vitals, Vital.threadId))
    const heap = await thread?.getHeapStatistics().catch(() => undefined)
    if (heap && heap.used_heap_size + heap.external_memory > limits.memoryMiB * 2 ** 20) {
      end(`The kernel used more than ${limits.memoryMiB} MiB of memory and was ended.`)
    }
  }

  const timer = setInterval(() => {
    if (Atomics.load(vitals, Vital.watched) === 0) return
    const pulse = Atomics.load(vitals, Vital.pulse)
    stalledMs = pulse === lastPulse ? stalledMs + CHECK_INTERVAL_MS : 0
    watchedMs += CHECK_INTERVAL_MS
    lastPulse = pulse
    if (stalledMs > limits.stallSeconds * 1000) {
      end(
        `The kernel issued no instruction for ${limits.stallSeconds} s and was ended. Look for a loop that never ends.`,
      )
    } else if (watchedMs > limits.runSeconds * 1000) {
      end(`The kernel was still running at the time limit of ${limits.runSeconds} s and was ended.`)
    } else {
      void checkMemory()
    }
  }, CHECK_INTERVAL_MS)
  return () => clearInterval(timer)
}
