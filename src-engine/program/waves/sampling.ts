import { ceilDiv, sum } from '../../arithmetic'
import { Kind, type Instruction } from '../instruction'
import type { StreamOptions } from '../program'
import { planStretches, type Sampling, type SamplingChoice, type Stretch } from '../sampling'
import { blocksPerRound, NO_SOURCES, WavePipe, type WaveProgram, type WaveWork } from './program'

/** From the most faithful to the least. */
const MIN_ITERATIONS = [Infinity, 128, 64, 32, 16, 12, 8]
/** What the simulator pays, against one instruction of the budget: for a step, an access to global memory and a wave. */
const COST = { step: 1.5, access: 1.5, wave: 3 }
const SIZING_BLOCKS = 4
/** The grid is cut to fewer rounds than this only when its loops are as short as they can be. */
const STEADY_ROUNDS = 8

/** The grid is sampled like a loop around the kernel, whose iteration is a round: the blocks that fill the chip once. */
export interface WaveSampling extends Sampling {
  rounds: number
}

/** The rounds to simulate, without the last: its blocks go to whichever processor is free. */
export function planRounds(program: WaveProgram, sampling: Sampling | undefined): Stretch[] {
  const rounds = ceilDiv(program.blocks, blocksPerRound(program)) - 1
  const wanted = ((sampling as WaveSampling | undefined)?.rounds ?? Infinity) - 1
  if (rounds <= Math.max(2, wanted)) return []
  if (wanted >= STEADY_ROUNDS) {
    const stretches = planStretches(rounds, { ratio: Infinity, minIterations: wanted }, 1)
    return stretches.length > 1 ? stretches : []
  }
  const measured = Math.max(1, wanted - 1)
  const from = 1 + Math.floor((rounds - 1 - measured) / 2)
  return [
    { from: 0, to: 1, weight: 1 },
    { from, to: from + measured, weight: (rounds - 1) / measured },
  ]
}

/** At most `count` blocks, spread over the grid by the golden ratio so that they fall into no column of it. */
export function spreadBlocks({ blocks }: WaveProgram, count: number): number[] {
  const strata = Math.min(blocks, count)
  return Array.from({ length: strata }, (_, at) => Math.floor(((at + ((at * 0.618) % 1)) * blocks) / strata))
}

/** The instructions of one wave without the marks of sampling. */
export function* instructionsOf(
  program: WaveProgram,
  block: number,
  wave: number,
  options: StreamOptions,
): Generator<Instruction> {
  const stream = program.open(block, wave, options)
  for (let instruction = stream.next(); instruction; instruction = stream.next()) {
    if (instruction.kind !== Kind.mark) yield instruction
    if (instruction.work) (instruction.work as WaveWork).sources = NO_SOURCES
  }
}

/** The mean instructions of a block, whole and sampled. Gives up once one has issued more than `limit`. */
function sizeOfBlock(
  program: WaveProgram,
  options: StreamOptions,
  limit: number,
): Omit<SamplingChoice, 'sampling'> & { cost: number } {
  const blocks = spreadBlocks(program, SIZING_BLOCKS)
  let [instructions, issued, cost] = [0, 0, 0]
  for (const block of blocks) {
    for (let wave = 0; wave < program.occupancy.wavesPerBlock; wave++) {
      cost += COST.wave
      for (const { scope, pipe, work } of instructionsOf(program, block, wave, options)) {
        instructions += scope.weight
        cost += COST.step + (pipe === WavePipe.global ? COST.access * (work as WaveWork).count : 0)
        if (++issued > limit * blocks.length)
          return { instructions: Infinity, issued: Infinity, cost: Infinity }
      }
    }
  }
  return {
    instructions: instructions / blocks.length,
    issued: issued / blocks.length,
    cost: cost / blocks.length,
  }
}

/** The most faithful sampling of loops and of the grid that keeps the simulation near its budget. */
export function chooseWaveSampling(
  program: WaveProgram,
  budget: number,
  onBatch?: () => void,
): SamplingChoice {
  const { blocks } = program
  const roundBlocks = Math.min(blocks, blocksPerRound(program))
  const leastBlocks = Math.min(blocks, (STEADY_ROUNDS + 1) * roundBlocks)
  for (const minIterations of MIN_ITERATIONS) {
    const isLast = minIterations === MIN_ITERATIONS.at(-1)
    const loops = { ratio: Infinity, minIterations }
    const size = sizeOfBlock(program, { sampling: loops, onBatch }, isLast ? budget : budget / leastBlocks)
    const affordedBlocks = budget / size.cost
    if (affordedBlocks < leastBlocks && !isLast) continue
    const instructions = size.instructions * blocks
    if (affordedBlocks >= blocks && minIterations === Infinity) return { instructions, issued: instructions }
    const rounds = affordedBlocks >= blocks ? Infinity : Math.floor(affordedBlocks / roundBlocks)
    const sampling: WaveSampling = { ...loops, rounds }
    const skipped = sum(
      planRounds(program, sampling).map(({ from, to, weight }) => (to - from) * (weight - 1)),
    )
    return { sampling, instructions, issued: size.issued * (blocks - skipped * roundBlocks) }
  }
  throw new Error('The sparsest sampling is always taken.')
}
