import { Deadlock, stuckAt } from '../program/deadlock'
import { Kind, type Instruction } from '../program/instruction'
import { asKernelFault, kernelRuntime } from '../program/kernel-runtime'
import { Meetings, type Round } from '../program/meetings'
import { pipesOf, type QueuedProgram } from '../program/program'
import type { ValueStore } from './value-store'

/**
 * Runs every instruction on real numbers, each core in program order and as far as cross-core signals allow.
 * A program without hazards gives this result under every timing.
 */
export function execute(program: QueuedProgram, store: ValueStore, onBatch?: () => void): void {
  const meetings = new Meetings(program.blocks)
  const cores = program.cores.map((spec, index) => ({
    spec,
    index,
    stream: program.open(index, { values: true, onBatch }),
    memory: store.coreMemory(spec.block),
    awaiting: undefined as { round: Round; instruction: Instruction } | undefined,
  }))

  /** Returns whether the core reached its end. */
  function advance(core: (typeof cores)[number]): boolean {
    for (let instruction = core.stream.next(); instruction; instruction = core.stream.next()) {
      if (instruction.kind === Kind.arrive) {
        meetings.arrive(instruction.channel!, core.index, core.spec.block, 0, 0, 0)
      } else if (instruction.kind === Kind.await) {
        core.awaiting = {
          round: meetings.join(instruction.channel!, core.index, core.spec.block),
          instruction,
        }
        if (core.awaiting.round.sendersLeft > 0) return false
      }
      try {
        instruction.work?.apply?.(core.memory)
      } catch (error) {
        kernelRuntime.site = instruction.site
        throw asKernelFault(error)
      }
    }
    return true
  }

  const unfinished = new Set(cores)
  while (unfinished.size > 0) {
    const ready = [...unfinished].filter(({ awaiting }) => !awaiting || awaiting.round.sendersLeft === 0)
    if (ready.length === 0) {
      throw new Deadlock(
        [...unfinished].map(({ spec, awaiting }) =>
          stuckAt(spec.name, pipesOf(program, spec)[0], awaiting!.instruction),
        ),
      )
    }
    for (const core of ready) if (advance(core)) unfinished.delete(core)
  }
}
