import type { ProfileRequest } from '@engine/profiling/profile'
import { sweep, type SweepPoint } from '@engine/profiling/sweep'
import type { ParamValue } from '@engine/program/params'
import { openRequest } from '../../catalog/kernels'
import type { JobContext } from '../job'

export default function sweepJob(
  input: { request: ProfileRequest; param: string; values: ParamValue[] },
  context: JobContext,
): SweepPoint[] {
  return context.watched(() => {
    const { loaded, chip, request } = openRequest(input.request)
    return sweep(loaded, chip, request, input.param, input.values, context.progress)
  })
}
