import { threadId } from 'node:worker_threads'
import { Store } from '../store/store'
import { failureOf } from '../workbench/failures'
import { Vital, type Job, type JobContext, type JobMessage, type JobOrder, type JobOutcome } from './job'

const PROGRESS_INTERVAL_MS = 100
const jobs = import.meta.glob<Job<unknown>>('./work/*.ts', { import: 'default' })

export default async function runJob({
  name,
  input,
  storeFile,
  port,
  vitals,
}: JobOrder): Promise<JobOutcome> {
  Atomics.store(vitals, Vital.threadId, threadId)
  let store: Store | undefined
  let reportedAtMs = -Infinity
  const context: JobContext = {
    get store() {
      return (store ??= new Store(storeFile))
    },
    progress(stage, fraction) {
      Atomics.add(vitals, Vital.pulse, 1)
      if (performance.now() - reportedAtMs < PROGRESS_INTERVAL_MS) return
      reportedAtMs = performance.now()
      port.postMessage({ stage, fraction } satisfies JobMessage)
    },
    watched(work) {
      Atomics.add(vitals, Vital.watched, 1)
      try {
        return work()
      } finally {
        Atomics.sub(vitals, Vital.watched, 1)
      }
    },
  }
  try {
    const job = await jobs[`./work/${name}.ts`]()
    return { value: await job(input, context) }
  } catch (error) {
    return { failure: failureOf(error) }
  } finally {
    store?.close()
    port.close()
  }
}
