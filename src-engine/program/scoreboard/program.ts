import { Work, type Instruction } from '../instruction'
import type { Region } from '../memory'
import type { Program, QueuedProgram } from '../program'

/** In the order in which the gap to the prediction is split. */
export const SCOREBOARD_EFFECTS = {
  'port-conflicts': 'Requests that meet on one memory port are served in turn.',
  'load-tags': 'Each register that is being loaded holds a tag, and tags are finite.',
  accumulation: 'An accumulation waits for the output of the last one into the same tile.',
  queues: "A unit's queue is finite, and a full one stops decoding.",
  'in-order-commit': 'A copy starts only when every instruction before it has finished.',
}

/** Neighbouring registers. */
export interface RegisterSpan {
  first: number
  count: number
}

export type Traffic = 'load' | 'store' | 'copy'
export type Role = Traffic | 'matrix' | 'elementwise' | 'commit' | 'wait'

const NO_SOURCES: RegisterSpan[] = []

/** The work of a scoreboarded instruction. Its times are in cycles. */
export class TileWork extends Work {
  role: Role = 'elementwise'
  /** It holds its unit so long, and longer by `conflictCycles` where its requests meet on a port. */
  holdCycles = 0
  conflictCycles = 0
  /** From its start until its sources may be overwritten. By default it reads them to its end. */
  readCycles = Infinity
  /** From the end of its hold until the result can be used. */
  latencyCycles = 0
  sources = NO_SOURCES
  target: RegisterSpan | undefined = undefined
  /** The sum stays in the matrix unit, so that the unit's next instruction can add to it at once. */
  keepsSum = false
  /** What an indexed access touches, in place of `read` or `write`. */
  scattered: Region[] | undefined = undefined
  /** For a wait: all of this traffic must have landed, except the newest `leaves` accesses or groups of copies. */
  awaited: Traffic = 'load'
  leaves = 0
}

export const tileWorkOf = ({ work }: Instruction): TileWork => work as TileWork

/** The most accesses or groups that a wait can leave in flight. */
export const MAX_LEFT_IN_FLIGHT = 255

export interface ScoreboardFigures {
  /** What one core may use. */
  registers: number
  localBytes: number
  loadTags: number
  /** A register is read, and its next load and that of a second operand are issued, in so many cycles. */
  reloadCycles: number
  copyRequestBytes: number
  copiesOutstanding: number
}

/**
 * Cores that decode in order into units that issue in order, guarded by a register scoreboard.
 * The cores of a block share its units; pipe 0 is each core's own decoder.
 */
export interface ScoreboardProgram extends Omit<QueuedProgram, 'issueModel'> {
  issueModel: 'scoreboard'
  figures: ScoreboardFigures
}

export const isScoreboarded = (program: Program): program is ScoreboardProgram =>
  program.issueModel === 'scoreboard'

/** For passes that only read the streams in program order. */
export const asStreams = (program: ScoreboardProgram): QueuedProgram => ({ ...program, issueModel: 'queued' })

export const blockNameOf = (block: number): string => `PE ${block}`
