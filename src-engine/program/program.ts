import type { Chip } from '../chips/schema'
import type { Instruction } from './instruction'
import type { TensorDeclaration } from './memory'
import type { Sampling } from './sampling'

/** The plain answer that --check holds a program against: output values by tensor name, from input values. */
export type Reference = (inputs: Record<string, Float64Array>) => Record<string, ArrayLike<number>>

/** What a dialect makes of a kernel and a chip. `issueModel` picks the machine that runs it. */
export interface Program {
  issueModel: string
  chip: Chip
  tensors: TensorDeclaration[]
  reference?: Reference
}

export interface CoreSpec {
  name: string
  /** A key of the chip's `cores`. */
  kind: string
  /** Cores that work together form a block. Prediction takes block 0 to stand for all. */
  block: number
  /** When it starts, after the launch, with core skew on. */
  startNs: number
}

export interface StreamOptions {
  /** Without it, every iteration of every loop is issued. */
  sampling?: Sampling
  /** Give each instruction its `apply`. */
  values?: boolean
  /** Called every so often while the kernel's code runs. */
  onBatch?: () => void
}

export interface InstructionStream {
  /** Undefined after the last one. */
  next(): Instruction | undefined
}

/** Cores whose dispatcher hands instructions, in order, to the queues of serial pipes. */
export interface QueuedProgram extends Program {
  issueModel: 'queued'
  launchNs: number
  blocks: number
  cores: CoreSpec[]
  /** Runs the kernel afresh for one core, as far as its instructions are asked for. */
  open(core: number, options: StreamOptions): InstructionStream
}

/** The queue depth of a machine without queue limits. Streaming needs some bound. */
export const LOOKAHEAD = 1024

export const pipesOf = (program: QueuedProgram, core: CoreSpec): string[] =>
  program.chip.cores[core.kind].pipes

/** `Work.link` counts in this order. */
export const linkNamesOf = (chip: Chip): string[] => Object.keys(chip.links)
