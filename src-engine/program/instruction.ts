import type { Region, ValueMemory } from './memory'

/** The pipe that reads the program. An instruction on it holds up every later one. */
export const DISPATCHER = 0
export const NO_LINK = -1

export const Kind = {
  /** Computes or moves data. */
  work: 0,
  /** Raises `flag` once everything before it on its pipe has landed. */
  set: 1,
  /** Holds its pipe until the matching set: the k-th wait on a flag pairs with its k-th set. */
  wait: 2,
  /** Holds its pipe until earlier work has landed. On the dispatcher it covers every pipe in `pipeMask`. */
  barrier: 3,
  /** Signals other cores through `channel`, once everything before it on its pipe has landed. */
  arrive: 4,
  /** Holds the dispatcher until every sender of `channel` has arrived once more. */
  await: 5,
  /** Opens or closes a measured window of a sampled loop. It is not an instruction of the machine. */
  mark: 6,
} as const
export type Kind = (typeof Kind)[keyof typeof Kind]

/** A path or a precision of one pipe, with its peak: the unit of account of the component roofline. */
export interface Resource {
  name: string
  unit: 'B' | 'op'
  /** For one core. */
  peakPerNs: number
}

/** A meeting point of cores. The counts are per block; a chip-wide channel joins all blocks. */
export interface Channel {
  name: string
  scope: 'block' | 'chip'
  senders: number
  receivers: number
  latencyNs: number
}

export const NO_RESOURCE: Resource = { name: '', unit: 'op', peakPerNs: 1 }

/** One class for every kind, so that the simulator's hot loop sees one shape. A stream may give the same object twice. */
export class Instruction {
  /** The flag of a set or wait, the pipe mask of a barrier. */
  flag = 0
  channel: Channel | undefined = undefined
  /** The costs and operands of `Kind.work`. */
  work: Work | undefined = undefined
  /** The window that a mark closes; a mark without one opens a window. */
  window: SampleWindow | undefined = undefined

  constructor(
    readonly kind: Kind,
    readonly pipe: number,
    readonly name: string,
    /** The source line; see `Site`. */
    readonly site: number,
    readonly scope: SampleScope,
  ) {}
}

export class Work {
  /** Holds the pipe before the work begins. */
  initNs = 0
  /** The results land this long after the pipe is free again. */
  latencyNs = 0
  /** Added to `workNs` while the effect named `penalty` is on. */
  penaltyNs = 0
  penalty = ''
  /** The dispatcher's time for this instruction beyond the core's usual cost. */
  extraDispatchNs = 0

  /** An index into the program's links, and the bytes that cross it. */
  link = NO_LINK
  linkBytes = 0
  bypassesCache = false

  write: Region | undefined = undefined
  read: Region | undefined = undefined
  read2: Region | undefined = undefined
  read3: Region | undefined = undefined
  /** The write is an atomic update. */
  atomic = false
  /** Does the work on real numbers. Present only when the stream was opened with `values`. */
  apply: ((memory: ValueMemory) => void) | undefined = undefined

  constructor(
    readonly resource: Resource,
    /** Useful bytes or operations, without padding. */
    public amount: number,
    /** How long the work takes when nothing but its own pipe limits it. */
    public workNs: number,
  ) {}
}

/** Where an instruction stands among sampled loops. */
export interface SampleScope {
  /** How many executions it stands for. */
  weight: number
  /** How many sampled loops are around it. */
  depth: number
  /** The innermost measured window around it. */
  window?: SampleWindow
}

/** Iterations that are timed so as to stand for skipped ones. One mark opens it, and a second closes it. */
export interface SampleWindow {
  /** The window's time is carried forward this many more times. */
  repeats: number
  skippedIterations: number
  outer: SampleWindow | undefined
}
