import { profile, type ProfileRequest } from '@engine/profiling/profile'
import type { RunId } from '@engine/run/run'
import { openRequest } from '../../catalog/kernels'
import type { JobContext } from '../job'

/** Stores all of the runs or none. */
export default function profileJob(
  orders: { request: ProfileRequest; group?: string }[],
  context: JobContext,
): RunId[] {
  const runs = orders.map((order) => {
    const run = context.watched(() => {
      const { loaded, chip, request } = openRequest(order.request)
      return profile(loaded, chip, request, context.progress)
    })
    return { ...run, summary: { ...run.summary, group: order.group } }
  })
  context.progress('Storing')
  return context.store.save(runs)
}
