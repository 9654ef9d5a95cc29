import { latencyCurves, type CrossoverQuestion, type LatencyCurves } from '@engine/profiling/fabric/crossover'
import type { ProfileRequest } from '@engine/profiling/profile'
import { openRequest } from '../../catalog/kernels'
import type { JobContext } from '../job'

export default function crossoverJob(
  { request: given, ...question }: { request: ProfileRequest } & CrossoverQuestion,
  context: JobContext,
): LatencyCurves {
  return context.watched(() => {
    const { loaded, chip, request } = openRequest(given)
    return latencyCurves(loaded, chip, request, question, context.progress)
  })
}
