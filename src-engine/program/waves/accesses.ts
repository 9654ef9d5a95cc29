import type { Site } from '../../run/steps'
import type { Access } from './program'

/** The lanes of an instruction, apart from where they start. */
export interface AccessPattern extends Pick<Access, 'memory' | 'isWrite' | 'footprint'> {
  tensor: string
}

/** Totals of the memory instructions of one kind on one source line, skipped work included. */
export interface AccessLine {
  site: Site
  name: string
  instructions: number
  /** On its pipe, and the part of that which scattered lanes cost. */
  busyNs: number
  penaltyNs: number
  usefulBytes: number
  /** Whole lines for a load from global memory, whole ECC units for a store, and rows of banks for shared memory. */
  servedBytes: number
  partialSectors: number
  ways: number
  /** The instruction that makes the least use of what it is served. */
  worst: AccessPattern & { baseAddress: number }
}

/** The addresses of a run's memory instructions. */
export interface Accesses {
  lines: AccessLine[]
  patterns: AccessPattern[]
  /** By the instruction's ordinal. A pattern is counted from 1, and 0 is none. */
  pattern: Uint16Array
  baseAddress: Float64Array
}

declare module '../../run/run' {
  interface RunParts {
    accesses: Accesses
  }
}
