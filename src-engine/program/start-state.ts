import { z } from 'zod'
import type { Program, QueuedProgram } from './program'

const MAX_LAYERS = 256

/** What earlier tasks left on the chip. Without one, a kernel starts on an empty cache. */
export const startStateSchema = z.strictObject({
  /** Least recently used first. A layer is the first `bytes` of one of the kernel's tensors, or else other data. */
  cached: z
    .array(
      z.strictObject({
        tensor: z.string().optional(),
        bytes: z.number().nonnegative(),
        dirtyShare: z.number().min(0).max(1).optional(),
      }),
    )
    .max(MAX_LAYERS),
  /** For a library's operator: whether it ran so lately that the cores still hold its code. */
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
  if (start.holdsCode === undefined || !isQueued(program)) return { ...program, start }
  let startNs = 0
  const cores = program.cores.map((core, index) => {
    const { warmStartGapNs, coldStartGapNs } = program.chip.cores[core.kind]
    const gapNs = start.holdsCode ? warmStartGapNs : coldStartGapNs
    if (index > 0) startNs += gapNs ?? core.startNs - program.cores[index - 1].startNs
    return { ...core, startNs }
  })
  const started: QueuedProgram = { ...program, start, cores }
  return started
}
