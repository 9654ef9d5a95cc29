import { z } from 'zod'
import { CACHE_MODES } from '@engine/tuning/estimate/schedule'
import type estimateJob from '../../jobs/work/estimate'
import { call } from '../api'

export const calls = {
  /** By default on the chip that the run was measured on. */
  estimate: call(
    z.object({
      run: z.string(),
      chip: z.string().min(1).optional(),
      cache: z.enum(CACHE_MODES).default('sequence'),
    }),
    (input, context) => context.jobs.run<typeof estimateJob>('estimate', input, context),
  ),
}

type EstimateCalls = typeof calls
declare module '../api' {
  interface Api extends EstimateCalls {}
}
