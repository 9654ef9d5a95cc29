import type { ProfileRequest } from '@engine/profiling/profile'
import { evaluate, type Stage, type TunePoint } from '@engine/tuning/tune/evaluate'
import { openRequest } from '../../catalog/kernels'
import type { JobContext } from '../job'

export default function tunePointsJob(
  { request, points, stage }: { request: ProfileRequest; points: TunePoint[]; stage: Stage },
  context: JobContext,
): TunePoint[] {
  return context.watched(() => {
    const opened = openRequest(request)
    const showLife = (): void => context.progress(stage)
    return points.map((point) => {
      showLife()
      return evaluate(opened, point, stage, showLife)
    })
  })
}
