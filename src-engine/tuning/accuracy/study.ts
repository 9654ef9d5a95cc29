import { z } from 'zod'
import { startStateSchema } from '../../program/start-state'
import { CACHE_MODES } from '../estimate/schedule'

const percent = z.number().positive().optional()

const request = z
  .strictObject({
    kernel: z.string(),
    chip: z.string(),
    variant: z.string(),
    params: z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])),
    overrides: z.record(z.string(), z.number()),
    without: z.array(z.string()),
    exact: z.boolean(),
    start: startStateSchema,
  })
  .partial()

const row = z
  .strictObject({
    name: z.string().min(1).optional(),
    /** Laid over the study's request; so are its `params`. */
    request: request.optional(),
    /** In place of a request: a library operator, as `parseOperator` reads it. */
    operator: z.string().optional(),
    measuredUs: z.number().positive().optional(),
    /** In place of a time, where only a ratio is published: the row's time over that of `to`, laid over its request. */
    relative: z
      .strictObject({
        to: request,
        /** Left out where only a direction is published. Such a row is gated, and has no error. */
        ratio: z.number().positive().optional(),
        min: z.number().optional(),
        max: z.number().optional(),
      })
      .optional(),
    /** Some figure of a chip, or an assumption of the kernel, was chosen with this row in view. */
    fitted: z.boolean(),
    /** Where it differs from the study's. */
    credit: z.string().optional(),
  })
  .refine(
    ({ measuredUs, relative }) => (measuredUs === undefined) !== (relative === undefined),
    'give either measuredUs or relative',
  )

/** A file in `resources/measurements/`: published times, and how to simulate each. */
export const studySchema = z.strictObject({
  title: z.string().min(1),
  description: z.string().default(''),
  credit: z.string().min(1),
  against: z.enum(['silicon', 'cycle model']).default('silicon'),
  /** The gate: absolute errors in percent, over all rows. `total` is that of the summed time. */
  limits: z.strictObject({ median: percent, p90: percent, worst: percent, total: percent }),
  /** What all rows share. */
  request: request.default({}),
  rows: z.array(row).min(1),
  /** For operators: the numbers of the rows as they ran, from 0 and with spaces between. */
  order: z.string().optional(),
  cache: z.enum(CACHE_MODES).default('sequence'),
})

export type Study = z.output<typeof studySchema> & { id: string }
export type StudyRow = Study['rows'][number]
