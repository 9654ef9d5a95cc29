import { ceilDiv } from '../../arithmetic'
import { InputError } from '../../errors'
import type { WaveFigures } from './figures'

/** What one block asks of a processor. Registers are per thread, and scalar registers per wave. */
export interface BlockResources {
  threads: number
  registers: number
  scalarRegisters: number
  sharedBytes: number
}

/** For a kernel that does not say how many it uses. */
export const USUAL_SCALAR_REGISTERS = 16

export type OccupancyLimit = 'waves' | 'blocks' | 'registers' | 'scalar registers' | 'shared memory'

export interface Occupancy {
  wavesPerBlock: number
  /** Resident on one processor, and their share of the waves that it can hold. */
  blocks: number
  waves: number
  share: number
  /** What the vector registers alone allow, as a compiler reports it. */
  wavesPerSchedulerByRegisters: number
  /** The blocks that each limit allows. A resource that the block does not use is left out. */
  limits: { limit: OccupancyLimit; blocks: number }[]
  limitedBy: OccupancyLimit[]
}

/** A block that does not fit has an occupancy of 0. */
export function occupancyOf(figures: WaveFigures, block: BlockResources): Occupancy {
  const { schedulers, maxWaves } = figures
  const wavesPerBlock = ceilDiv(block.threads, figures.waveWidth)
  const perScheduler = Math.floor(figures.registersPerLane / block.registers)
  const allowed: [OccupancyLimit, number][] = [
    ['waves', maxWaves / wavesPerBlock],
    ['blocks', figures.maxBlocks],
    ['registers', (perScheduler * schedulers) / wavesPerBlock],
    ['scalar registers', Math.floor(figures.scalarRegisters / block.scalarRegisters) / wavesPerBlock],
    ['shared memory', figures.sharedBytes / block.sharedBytes],
  ]
  const limits = allowed
    .filter(([, blocks]) => Number.isFinite(blocks))
    .map(([limit, blocks]) => ({ limit, blocks: Math.floor(blocks) }))
  const blocks = Math.min(...limits.map((limit) => limit.blocks))
  return {
    wavesPerBlock,
    blocks,
    waves: blocks * wavesPerBlock,
    share: (blocks * wavesPerBlock) / maxWaves,
    wavesPerSchedulerByRegisters: Math.min(perScheduler, ceilDiv(maxWaves, schedulers)),
    limits,
    limitedBy: limits.filter((limit) => limit.blocks === blocks).map(({ limit }) => limit),
  }
}

/** The most registers that a thread may use if a processor is to hold so many waves. */
export const registersFor = (figures: WaveFigures, waves: number): number =>
  Math.floor(figures.registersPerLane / ceilDiv(waves, figures.schedulers))

/** Refuses a block that cannot run, and names the limit. */
export function checkedOccupancy(figures: WaveFigures, block: BlockResources): Occupancy {
  const { threads, registers, scalarRegisters, sharedBytes } = block
  const refuse = (asked: string, limit: string): never => {
    throw new InputError(`${asked}, and the limit on ${figures.chipId} is ${limit}.`)
  }
  const leasts = { threads: 1, registers: 1, scalarRegisters: 0, sharedBytes: 0 }
  for (const [name, least] of Object.entries(leasts)) {
    const value = block[name as keyof BlockResources]
    if (!Number.isSafeInteger(value) || value < least)
      throw new InputError(`A block's ${name} must be a whole number from ${least}, not ${value}.`)
  }
  if (threads > figures.maxBlockThreads)
    refuse(`The block has ${threads} threads`, `${figures.maxBlockThreads} threads per block`)
  if (registers > figures.maxThreadRegisters)
    refuse(`Each thread uses ${registers} registers`, `${figures.maxThreadRegisters} registers per thread`)
  if (sharedBytes > figures.sharedBytes)
    refuse(`The block uses ${sharedBytes} bytes of shared memory`, `${figures.sharedBytes} bytes`)
  const occupancy = occupancyOf(figures, block)
  if (occupancy.blocks > 0) return occupancy
  const { wavesPerBlock, limitedBy } = occupancy
  const asked = `The block has ${threads} threads in ${wavesPerBlock} waves`
  if (limitedBy.includes('waves')) refuse(asked, `${figures.maxWaves} waves per processor`)
  if (limitedBy.includes('registers')) {
    refuse(
      `${asked} with ${registers} registers per thread`,
      `${registersFor(figures, wavesPerBlock)} registers per thread for a block of that size`,
    )
  }
  return refuse(
    `${asked} with ${scalarRegisters} scalar registers each`,
    `${figures.scalarRegisters} scalar registers per processor`,
  )
}
