import { z } from 'zod'
import { CACHE_MODES } from '@engine/tuning/estimate/schedule'
import type calibrateJob from '../../jobs/work/calibrate'
import { call } from '../api'

/** A fit simulates every row some dozens of times. */
const LIMITS = { runSeconds: 4 * 3600, stallSeconds: 120 }

export const calls = {
  /** It writes nothing: the result holds the content of the new chip file. */
  calibrate: call(
    z.object({
      chip: z.string().min(1),
      sources: z.array(z.string()).optional(),
      studies: z.array(z.string()).optional(),
      figures: z.array(z.string()).optional(),
      cache: z.enum(CACHE_MODES).optional(),
      rounds: z.int().min(1).max(20).default(3),
    }),
    (input, context) => context.jobs.run<typeof calibrateJob>('calibrate', input, context, LIMITS),
  ),
}

type CalibrateCalls = typeof calls
declare module '../api' {
  interface Api extends CalibrateCalls {}
}
