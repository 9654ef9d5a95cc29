import type { Instruction } from '../../program/instruction'
import { tileWorkOf, type TileWork } from '../../program/scoreboard/program'
import { NO_SLICE, type SliceIndex } from '../../run/timeline'

export const UNKNOWN = Infinity

export interface Dependence {
  on: Operation
  kind: 'RAW' | 'WAR' | 'WAW'
  register: number
}

/** A decoded instruction on its way through a unit. Its times are in cycles. */
export class Operation {
  readonly work: TileWork
  dependences: Dependence[] = []
  /** When it has read its sources, and when its result can be used. */
  readAt = UNKNOWN
  landedAt = UNKNOWN
  /** When it and all earlier traffic of its kind have landed. */
  allLandedAt = UNKNOWN
  /** For a copy: when the instructions before it have finished, and the last of them. */
  committedAt = UNKNOWN
  committedBy: SliceIndex = NO_SLICE
  slice: SliceIndex = NO_SLICE

  constructor(
    readonly instruction: Instruction,
    readonly ordinal: number,
    readonly decodedAt: number,
    readonly decodedBy: SliceIndex,
  ) {
    this.work = tileWorkOf(instruction)
  }
}

/** One core's registers: who wrote each last, and who has read it since. There is no renaming. */
export class Scoreboard {
  private readonly writers: (Operation | undefined)[]
  /** By register and pipe. A unit issues in order, so its latest reader stands for the others. */
  private readonly readers: (Operation | undefined)[]
  private lastMatrix: Operation | undefined = undefined

  constructor(
    registers: number,
    private readonly pipes: number,
  ) {
    this.writers = new Array(registers).fill(undefined)
    this.readers = new Array(registers * pipes).fill(undefined)
  }

  /** Gives the operation its dependences, in program order. */
  enter(operation: Operation): void {
    const { writers, readers, pipes, lastMatrix } = this
    const { work, instruction, dependences } = operation
    const isMatrix = work.role === 'matrix'
    const kept = isMatrix && lastMatrix?.work.keepsSum ? lastMatrix : undefined
    const chained = kept?.work.target!.first === work.target?.first ? kept : undefined
    const depend = (on: Operation | undefined, kind: Dependence['kind'], register: number): void => {
      if (!on || on === chained) return
      const last = dependences.at(-1)
      const isImplied = last?.on === on && (last.kind !== 'WAR' || kind === 'WAR')
      if (!isImplied) dependences.push({ on, kind, register })
    }
    for (const { first, count } of work.sources) {
      for (let register = first; register < first + count; register++) {
        depend(writers[register], 'RAW', register)
        readers[register * pipes + instruction.pipe] = operation
      }
    }
    if (isMatrix) this.lastMatrix = operation
    if (!work.target) return
    const { first, count } = work.target
    for (let register = first; register < first + count; register++) {
      depend(writers[register], 'WAW', register)
      writers[register] = operation
      for (let pipe = 1; pipe < pipes; pipe++) {
        if (pipe !== instruction.pipe) depend(readers[register * pipes + pipe], 'WAR', register)
        readers[register * pipes + pipe] = undefined
      }
    }
  }
}
