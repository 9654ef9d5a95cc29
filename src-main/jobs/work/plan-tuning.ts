import type { ProfileRequest } from '@engine/profiling/profile'
import { planTuning, type TunePlan } from '@engine/tuning/tune/search'
import type { Space } from '@engine/tuning/tune/space'
import { openRequest } from '../../catalog/kernels'
import type { JobContext } from '../job'

/** The request comes back with its chip and its paths resolved. */
export default function planTuningJob(
  { request, space }: { request: ProfileRequest; space?: Space },
  context: JobContext,
): TunePlan & { request: ProfileRequest } {
  return context.watched(() => {
    const opened = openRequest(request)
    return { ...planTuning(opened, space), request: opened.request }
  })
}
