import { ceilDiv } from '../../arithmetic'
import type { Sampling } from '../../program/sampling'
import { blocksPerRound, type WaveProgram } from '../../program/waves/program'
import { planRounds } from '../../program/waves/sampling'

export interface DealtBlock {
  block: number
  /** How many blocks it stands for. */
  weight: number
}

/**
 * Hands out blocks in order, each to the first processor that has room. The rounds of a sampled grid are dealt
 * evenly instead, since a processor that took one weighted block too many would seem to have run hundreds.
 */
export class Grid {
  private readonly sampledRounds: { round: number; weight: number }[]
  private readonly dealt: number[]
  private next: number

  constructor(
    private readonly program: WaveProgram,
    sampling: Sampling | undefined,
  ) {
    this.sampledRounds = planRounds(program, sampling).flatMap(({ from, to, weight }) =>
      Array.from({ length: to - from }, (_, at) => ({ round: from + at, weight })),
    )
    this.dealt = new Array<number>(program.figures.processors).fill(0)
    const roundBlocks = blocksPerRound(program)
    this.next = this.sampledRounds.length > 0 ? (ceilDiv(program.blocks, roundBlocks) - 1) * roundBlocks : 0
  }

  take(processor: number): DealtBlock | undefined {
    const { occupancy, figures, blocks } = this.program
    const turn = this.dealt[processor]++
    const sampled = this.sampledRounds[Math.floor(turn / occupancy.blocks)]
    if (!sampled) return this.next < blocks ? { block: this.next++, weight: 1 } : undefined
    const row = sampled.round * occupancy.blocks + (turn % occupancy.blocks)
    return { block: row * figures.processors + processor, weight: sampled.weight }
  }
}
