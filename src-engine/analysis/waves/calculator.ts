import type { Chip } from '../../chips/schema'
import { waveFiguresOf } from '../../program/waves/figures'
import {
  checkedOccupancy,
  occupancyOf,
  USUAL_SCALAR_REGISTERS,
  type BlockResources,
  type Occupancy,
  type OccupancyLimit,
} from '../../program/waves/occupancy'

const USUAL_BLOCK: BlockResources = {
  threads: 256,
  registers: 32,
  scalarRegisters: USUAL_SCALAR_REGISTERS,
  sharedBytes: 0,
}
const SHARED_STEPS = 256

export interface OccupancyPoint {
  value: number
  waves: number
  limitedBy: OccupancyLimit[]
}

export interface OccupancyReport extends Occupancy {
  chip: string
  waveWidth: number
  maxWaves: number
  resources: BlockResources
  /** Against one resource, with the others as they are. */
  curves: Record<'threads' | 'registers' | 'sharedBytes', OccupancyPoint[]>
}

export function calculateOccupancy(chip: Chip, given: Partial<BlockResources>): OccupancyReport {
  const figures = waveFiguresOf(chip)
  const stated = Object.entries(given).filter(([, value]) => value !== undefined)
  const resources = { ...USUAL_BLOCK, ...Object.fromEntries(stated) }
  const occupancy = checkedOccupancy(figures, resources)
  const curve = (
    resource: keyof BlockResources,
    first: number,
    last: number,
    step: number,
  ): OccupancyPoint[] => {
    const steps = Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, at) => first + at * step)
    return [...new Set([...steps, resources[resource]])]
      .sort((a, b) => a - b)
      .map((value) => {
        const { waves, limitedBy } = occupancyOf(figures, { ...resources, [resource]: value })
        return { value, waves, limitedBy }
      })
  }
  const { waveWidth, maxWaves, maxBlockThreads, maxThreadRegisters, sharedBytes } = figures
  return {
    chip: chip.id,
    waveWidth,
    maxWaves,
    resources,
    ...occupancy,
    curves: {
      threads: curve('threads', waveWidth, maxBlockThreads, waveWidth),
      registers: curve('registers', 1, maxThreadRegisters, 1),
      sharedBytes: curve('sharedBytes', 0, sharedBytes, Math.ceil(sharedBytes / SHARED_STEPS)),
    },
  }
}
