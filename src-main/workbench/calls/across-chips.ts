import { z } from 'zod'
import type acrossChipsJob from '../../jobs/work/across-chips'
import { call } from '../api'

const size = z.int().positive().optional()

export const calls = {
  /** The same operator on every built-in chip. It stores no runs. */
  acrossChips: call(
    z.object({
      operator: z.enum(['add', 'matmul']),
      dtype: z.enum(['fp16', 'bf16', 'fp32', 'int8']).default('fp16'),
      m: size,
      n: size,
      k: size,
    }),
    (input, context) => context.jobs.run<typeof acrossChipsJob>('across-chips', input, context),
  ),
}

type AcrossChipsCalls = typeof calls
declare module '../api' {
  interface Api extends AcrossChipsCalls {}
}
