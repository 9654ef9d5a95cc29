import { Kind } from '../../program/instruction'
import { KernelFault } from '../../program/kernel-runtime'
import type { WaveProgram } from '../../program/waves/program'
import { instructionsOf } from '../../program/waves/sampling'
import { messageOf } from '../../errors'
import type { ValueStore } from '../value-store'

/**
 * Runs block after block. Each wave runs alone as far as the next barrier, so that data which waves pass to each other
 * without one comes out wrong.
 */
export function executeWaves(program: WaveProgram, store: ValueStore, onBatch?: () => void): void {
  for (let block = 0; block < program.blocks; block++) {
    let running = Array.from({ length: program.occupancy.wavesPerBlock }, (_, wave) => ({
      memory: store.coreMemory(block),
      instructions: instructionsOf(program, block, wave, { values: true, onBatch }),
    }))
    while (running.length > 0) {
      running = running.filter(({ memory, instructions }) => {
        for (let step = instructions.next(); !step.done; step = instructions.next()) {
          const { kind, work, site } = step.value
          if (kind === Kind.barrier) return true
          try {
            work!.apply?.(memory)
          } catch (error) {
            throw new KernelFault(messageOf(error), site, { cause: error })
          }
          work!.apply = undefined
        }
        return false
      })
    }
  }
}
