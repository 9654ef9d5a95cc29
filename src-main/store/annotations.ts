import { z } from 'zod'

/** What the user writes about a run. */
export const annotations = z.object({
  tags: z.array(z.string().trim().min(1).max(100)).max(100),
  note: z.string().max(100_000),
})

export type Annotations = z.output<typeof annotations>
