import type { z } from 'zod'
import { InputError } from './errors'

const REPORTED_FIELDS = 5

/** Checks a value against a schema. The error names each field that is wrong. */
export function parseFields<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  subject: string,
): z.output<Schema> {
  const parsed = schema.safeParse(value)
  if (parsed.success) return parsed.data
  const faults = parsed.error.issues
    .slice(0, REPORTED_FIELDS)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message))
  throw new InputError(`${subject}: ${faults.join('; ')}.`)
}
