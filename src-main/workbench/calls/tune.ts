import { z } from 'zod'
import { clamp } from '@engine/arithmetic'
import type { ProfileRequest } from '@engine/profiling/profile'
import type { TunePoint } from '@engine/tuning/tune/evaluate'
import { search, type Evaluator } from '@engine/tuning/tune/search'
import type planTuningJob from '../../jobs/work/plan-tuning'
import type tunePointsJob from '../../jobs/work/tune-points'
import { call, type CallContext } from '../api'
import { paramValue, profileRequest } from '../profile-request'

/** A job loads the kernel afresh, so it takes several points; not so many that other calls wait long for a thread. */
const STAGES = {
  screen: { title: 'Screening by prediction', pointsPerJob: 250 },
  simulate: { title: 'Simulating', pointsPerJob: 12 },
}

function inPool(request: ProfileRequest, { jobs, signal, onProgress }: CallContext): Evaluator {
  return async (points, stage, from, to) => {
    const { title, pointsPerJob } = STAGES[stage]
    const size = clamp(Math.ceil(points.length / jobs.threadCount), 1, pointsPerJob)
    const failed = new AbortController()
    const options = { signal: AbortSignal.any([failed.signal, ...(signal ? [signal] : [])]) }
    const results: TunePoint[][] = []
    let [taken, done] = [0, 0]
    async function work(): Promise<void> {
      while (taken * size < points.length) {
        onProgress?.({ stage: title, fraction: from + ((to - from) * done) / points.length })
        const job = taken++
        const input = { request, stage, points: points.slice(job * size, (job + 1) * size) }
        results[job] = await jobs.run<typeof tunePointsJob>('tune-points', input, options)
        done += results[job].length
      }
    }
    await Promise.all(Array.from({ length: jobs.threadCount }, work)).finally(() => failed.abort())
    return results.flat()
  }
}

export const calls = {
  /** Stores nothing. To make a run of a point, profile the returned `request` with the point's `params` added. */
  tune: call(
    z.object({
      request: profileRequest.omit({ check: true, name: true }),
      space: z.record(z.string(), z.array(paramValue).min(1)).optional(),
      /** How many points to simulate at most. With 0 they are only screened. */
      simulate: z.union([z.number().int().nonnegative(), z.literal('all')]).optional(),
    }),
    async ({ simulate, ...input }, context) => {
      const { request, ...plan } = await context.jobs.run<typeof planTuningJob>('plan-tuning', input, context)
      return {
        request,
        ...(await search(plan, inPool(request, context), simulate === 'all' ? Infinity : simulate)),
      }
    },
  ),
}

type TuneCalls = typeof calls
declare module '../api' {
  interface Api extends TuneCalls {}
}
