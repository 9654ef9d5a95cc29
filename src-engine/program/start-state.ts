import { z } from 'zod'
import type { Program, QueuedProgram } from './program'

const MAX_LAYERS = 256

/** What earlier tasks left on the chip. Without one, a kernel starts on an empty cache. */
export const startStateSchema = z.strictObject({
  /** Least recently used first. A layer is the last `bytes` of one of the kernel's tensors, or else other data. */
  cached: z
    .array(
      z.strictObject({
        tensor: z.string().optional(),
        bytes: z.number().nonnegative(),
        dirtyShare: z.number().min(0).max(1).optional(),
      }),
    )
    .max(MAX_LAYERS),
  /** The kernel ran so lately that the cores still hold its code. */
  holdsCode: z.boolean().optional(),
})
export type StartState = z.output<typeof startStateSchema>

declare module './program' {
  interface Program {
    start?: StartState
  }
}

const isQueued = (program: Program): program is QueuedProgram => program.issueModel === 'queued'

export function startedFrom(program: Program, start: StartState | undefined): Program {
  if (!start) return program
  if (!start.holdsCode || !isQueued(program)) return { ...program, start }
  let startNs = 0
  const cores = program.cores.map((core, index) => {
    const coldGapNs = core.startNs - (program.cores[index - 1]?.startNs ?? 0)
    startNs += Math.min(coldGapNs, program.chip.cores[core.kind].warmStartGapNs ?? Infinity)
    return { ...core, startNs }
  })
  const warm: QueuedProgram = { ...program, start, cores }
  return warm
}
