import { sum } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import { NO_LINK, type Instruction } from '../../program/instruction'
import type { QueuedProgram, StreamOptions } from '../../program/program'
import { edited } from '../rewrite/edits'

/** Every what-if simulates the sample again, so it is far smaller than the run's own. */
export const BUDGET_INSTRUCTIONS = 25_000
const MAX_WHOLE_INSTRUCTIONS = 2 * BUDGET_INSTRUCTIONS
const MAX_BLOCK_INSTRUCTIONS = 300_000

/** Instructions held in memory, and the program whose cores they belong to. */
export interface Sample {
  program: QueuedProgram
  streams: Instruction[][]
  /** The share of the blocks that it keeps. */
  share: number
}

/** The program with these instructions in place of its kernel's. */
export const replaying = (program: QueuedProgram, streams: Instruction[][]): QueuedProgram => ({
  ...program,
  open(core) {
    let at = 0
    return {
      next() {
        const instruction = streams[core].at(at++)
        // A simulation notes on a transfer what it met in the cache, so each gets its own.
        return instruction?.work && instruction.work.link !== NO_LINK ? edited(instruction, {}) : instruction
      },
    }
  },
})

function shareOfChip(chip: Chip, share: number): Chip {
  const links = Object.entries(chip.links).map(([name, link]) => [
    name,
    link.scope === 'chip' ? { ...link, bytesPerNs: link.bytesPerNs * share } : link,
  ])
  return {
    ...chip,
    links: Object.fromEntries(links),
    cache: chip.cache && { ...chip.cache, bytes: chip.cache.bytes * share },
  }
}

/** Undefined where one block is too long to hold. */
function holdBlock(
  program: QueuedProgram,
  block: number,
  options: StreamOptions,
): Instruction[][] | undefined {
  let room = MAX_BLOCK_INSTRUCTIONS
  const streams = program.cores.flatMap((spec, core) => {
    if (spec.block !== block) return []
    const [stream, list] = [program.open(core, options), [] as Instruction[]]
    for (let next = stream.next(); next && --room >= 0; next = stream.next()) list.push(next)
    return [list]
  })
  return room < 0 ? undefined : streams
}

/** Where thinning the loops is not enough, it keeps only the first blocks, with their share of the links and the cache. */
export function holdSample(program: QueuedProgram, options: StreamOptions): Sample | undefined {
  const blocks: Instruction[][][] = []
  let held = 0
  let withinBudget = 1
  while (blocks.length < program.blocks && held <= MAX_WHOLE_INSTRUCTIONS) {
    const streams = holdBlock(program, blocks.length, options)
    if (!streams) return undefined
    held += sum(streams.map(({ length }) => length))
    blocks.push(streams)
    if (held <= BUDGET_INSTRUCTIONS) withinBudget = blocks.length
  }
  const kept = blocks.length === program.blocks ? program.blocks : withinBudget
  const share = kept / program.blocks
  const cores = program.cores.filter(({ block }) => block < kept).sort((a, b) => a.block - b.block)
  return {
    program: { ...program, cores, blocks: kept, chip: shareOfChip(program.chip, share) },
    streams: blocks.slice(0, kept).flat(),
    share,
  }
}
