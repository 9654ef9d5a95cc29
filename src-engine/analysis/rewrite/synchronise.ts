import { DISPATCHER, Instruction, Kind } from '../../program/instruction'
import type { Region, Space } from '../../program/memory'
import { AccessLog } from './access-log'
import type { EditLog } from './edits'

const NONE = -1

export const isFlag = ({ kind }: Instruction): boolean => kind === Kind.set || kind === Kind.wait

export const isFullBarrier = ({ kind, pipe }: Instruction): boolean =>
  kind === Kind.barrier && pipe === DISPATCHER

/** For each pipe, the last instruction of every other pipe that it knows to have landed. */
class Clocks {
  readonly known: Int32Array[]
  /** By instruction: what its pipe knew by its end. */
  private readonly history: Int32Array

  constructor(
    private readonly pipes: number,
    instructions: number,
  ) {
    this.known = Array.from({ length: pipes }, () => new Int32Array(pipes).fill(NONE))
    this.history = new Int32Array(instructions * pipes)
  }

  /** `pipe` has waited for the instruction at `position`. */
  learn(pipe: number, position: number): void {
    if (position === NONE) return
    const known = this.known[pipe]
    for (let other = 0; other < this.pipes; other++)
      known[other] = Math.max(known[other], this.history[position * this.pipes + other])
  }

  pass(pipe: number, position: number): void {
    const known = this.known[pipe]
    known[pipe] = position
    for (let other = 0; other < this.pipes; other++)
      this.history[position * this.pipes + other] = known[other]
  }
}

/** Pairs of positions: the second must wait for the first, on another pipe, and nothing orders them yet. */
function neededWaits(list: Instruction[], pipes: number, readOnly: Set<Space>): [number, number][] {
  const clocks = new Clocks(pipes, list.length)
  const log = new AccessLog()
  const lastShared = new Int32Array(pipes).fill(NONE)
  const isShared = (region?: Region): boolean =>
    region !== undefined && region.space.scope !== 'core' && !readOnly.has(region.space)
  const waits: [number, number][] = []

  list.forEach((instruction, position) => {
    const { kind, pipe, work } = instruction
    if (kind === Kind.mark) return
    const known = clocks.known[pipe]
    clocks.learn(pipe, clocks.known[DISPATCHER][DISPATCHER])
    const needs: number[] = []
    for (let other = 0; other < pipes; other++) {
      if (other === pipe) continue
      if (isFullBarrier(instruction) && instruction.flag & (1 << other))
        clocks.learn(pipe, clocks.known[other][other])
      // Other cores may act on a signal at once, so all that they can see must have landed.
      const needed = work
        ? log.lastConflictOn(other, work, known[other])
        : kind === Kind.arrive
          ? lastShared[other]
          : NONE
      if (needed > known[other]) needs.push(needed)
    }
    for (const needed of needs.sort((a, b) => b - a)) {
      if (needed <= known[list[needed].pipe]) continue
      waits.push([needed, position])
      clocks.learn(pipe, needed)
    }
    clocks.pass(pipe, position)
    if (!work) return
    log.add(instruction, position)
    if (isShared(work.write) || isShared(work.read) || isShared(work.read2)) lastShared[pipe] = position
  })
  return waits
}

/**
 * Gives a stream without flags exactly those that its memory regions call for, so that it means what it would mean
 * if it ran in order. Every rewrite ends with this, and so needs to keep only that meaning.
 */
export function synchronise(list: Instruction[], pipeNames: string[], readOnly: Set<Space>): Instruction[] {
  const sets: Instruction[][] = new Array(list.length)
  const waits: Instruction[][] = new Array(list.length)
  const names = pipeNames.flatMap((from) => pipeNames.map((to) => `${from}_${to}`))
  for (const [from, to] of neededWaits(list, pipeNames.length, readOnly)) {
    // Waits between two pipes come in the order of their sets, so one flag serves them all.
    const flag = list[from].pipe * pipeNames.length + list[to].pipe
    const flagAt = (kind: Kind, { pipe, site, scope }: Instruction): Instruction => {
      const instruction = new Instruction(kind, pipe, names[flag], site, scope)
      instruction.flag = flag
      return instruction
    }
    ;(sets[from] ??= []).push(flagAt(Kind.set, list[from]))
    ;(waits[to] ??= []).push(flagAt(Kind.wait, list[to]))
  }
  const synchronised: Instruction[] = []
  list.forEach((instruction, position) => {
    if (waits[position]) synchronised.push(...waits[position])
    synchronised.push(instruction)
    if (sets[position]) synchronised.push(...sets[position])
  })
  return synchronised
}

/** What such a barrier did guard gets a flag from `synchronise`. */
export function dropFullBarriers(list: Instruction[], edits: EditLog): Instruction[] {
  for (const barrier of list.filter(isFullBarrier)) edits.note(barrier)
  return list.filter((instruction) => !isFullBarrier(instruction))
}
