import { Kind, type Instruction } from '../../program/instruction'
import type { StreamOptions } from '../../program/program'
import { INACTIVE } from '../../program/waves/footprint'
import type { WaveProgram, WaveWork } from '../../program/waves/program'
import { instructionsOf } from '../../program/waves/sampling'
import type { HazardList } from '../hazards/hazard'

interface Touch {
  wave: number
  instruction: Instruction
}

/**
 * Finds waves of one block that touch the same byte of shared memory between two barriers, where one of them writes.
 * Stops after about `maxBytes` have been looked at.
 */
export function findSharedRaces(
  program: WaveProgram,
  block: number,
  options: StreamOptions,
  maxBytes: number,
  hazards: HazardList,
): void {
  const { sharedBytes } = program.resources
  // Waves are walked in order, so the first to touch a byte is another wave if any is.
  const writers = new Array<Touch | undefined>(sharedBytes)
  const readers = new Array<Touch | undefined>(sharedBytes)
  let bytesLeft = maxBytes

  function note(touch: Touch): void {
    const { access } = touch.instruction.work as WaveWork
    bytesLeft--
    if (access?.memory !== 'shared') return
    const { footprint, baseAddress, times, strideBytes, isWrite } = access
    const own = isWrite ? writers : readers
    let rival: Touch | undefined
    for (let turn = 0; turn < times; turn++) {
      for (const offset of footprint.offsets) {
        const from = baseAddress + turn * strideBytes + offset
        for (let at = from; offset !== INACTIVE && at < from + footprint.laneBytes; at++) {
          if (writers[at] && writers[at]!.wave !== touch.wave) rival ??= writers[at]
          if (isWrite && readers[at] && readers[at]!.wave !== touch.wave) rival ??= readers[at]
          own[at] ??= touch
        }
      }
    }
    bytesLeft -= times * footprint.requestedBytes
    if (!rival) return
    const culprits = [rival, touch].map(({ wave, instruction: { name, site } }) => ({
      core: `block ${block}`,
      pipe: `wave ${wave}`,
      name,
      site,
    }))
    hazards.add(
      'race',
      'shared',
      culprits,
      (first, second) => `${first} and ${second} touch the same shared memory with no barrier between them.`,
    )
  }

  let running = Array.from({ length: program.occupancy.wavesPerBlock }, (_, wave) => ({
    wave,
    instructions: instructionsOf(program, block, wave, options),
  }))
  while (running.length > 0 && bytesLeft > 0) {
    writers.fill(undefined)
    readers.fill(undefined)
    bytesLeft -= sharedBytes
    running = running.filter(({ wave, instructions }) => {
      for (let step = instructions.next(); !step.done && bytesLeft > 0; step = instructions.next()) {
        if (step.value.kind === Kind.barrier) return true
        note({ wave, instruction: step.value })
      }
      return false
    })
  }
}
