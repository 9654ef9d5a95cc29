import { z } from 'zod'
import type { ProfileRequest } from '@engine/profiling/profile'
import { startStateSchema } from '@engine/program/start-state'

export const paramValue = z.union([z.number(), z.string(), z.boolean()])

export const profileRequest = z.object({
  kernel: z.string().min(1),
  source: z.string().optional(),
  chip: z.string().min(1).optional(),
  variant: z.string().optional(),
  params: z.record(z.string(), paramValue).optional(),
  overrides: z.record(z.string(), z.union([z.number(), z.string()])).optional(),
  without: z.array(z.string()).optional(),
  exact: z.boolean().optional(),
  check: z.boolean().optional(),
  name: z.string().trim().min(1).max(500).optional(),
  start: startStateSchema.optional(),
}) satisfies z.ZodType<ProfileRequest>
