import { z } from 'zod'
import { annotations } from '../../store/annotations'

const MAX_RUNS = 10_000
const MAX_PARTS = 100

/** JSON holds a number that is not finite as null. */
export const number = z.number().nullable()
export const text = z.string()
export const listOf = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodArray<z.ZodObject<Shape, z.core.$loose>> => z.array(z.looseObject(shape))

/** These belong to the library that holds the run. */
const reserved = z.never().optional()

const summary = z
  .looseObject({
    group: text,
    // Some analyses load the run's chip by this name, so it must not be a path.
    chip: text.transform((chip) => chip.replace(/^.*[\\/]/s, '')),
    rank: number,
    kernel: text,
    variant: text,
    params: z.record(text, z.unknown()),
    effects: z.array(text),
    simulatedUs: z.number(),
    predictedUs: z.number(),
    instructions: number,
    gap: listOf({ cause: text, us: number }),
    verdict: text,
    findings: listOf({ rule: text, gainUs: number, places: listOf({ file: text, line: number }) }),
    upgrades: listOf({ component: text, gainUs: number }),
    hazards: listOf({ kind: text, message: text, sides: listOf({}) }),
    check: z.looseObject({ passed: z.boolean(), outputs: listOf({}) }),
  })
  .partial()
  .extend({
    name: text,
    origin: z.enum(['simulated', 'measured']),
    durationUs: z.number(),
    slices: z.int().nonnegative(),
    flows: z.int().nonnegative(),
    tasks: z.int().nonnegative(),
    taskUs: z.number(),
    repairs: listOf({ kind: text, count: z.number(), message: text }),
    warnings: z.array(text),
    run: reserved,
    parts: reserved,
  })

export const manifestSchema = z.object({
  runs: z
    .array(annotations.extend({ summary, parts: z.array(text.regex(/^[a-z]\w*$/i)).max(MAX_PARTS) }))
    .min(1)
    .max(MAX_RUNS),
})
