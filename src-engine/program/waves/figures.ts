import { z } from 'zod'
import { cycleNsOf, type Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { parseFields } from '../../fields'

const count = z.int().positive()
const cost = z.number().nonnegative()
const powerOfTwo = (most: number): z.ZodInt =>
  count.max(most).refine((value) => Number.isInteger(Math.log2(value)), 'must be a power of two')

const figuresSchema = z.object({
  dialect: z.looseObject({
    waveWidth: powerOfTwo(128),
    /** Of one processor. Each has its own registers, vector unit and matrix unit. */
    schedulers: count.max(16),
    vectorLanes: count,
    maxWaves: count.max(256),
    maxBlocks: count.max(256),
    maxBlockThreads: count.max(8192),
    /** Of one scheduler, shared out among its waves. */
    registersPerLane: count,
    maxThreadRegisters: count.max(4096),
    /** Of one processor, shared out among its waves. */
    scalarRegisters: count,
    banks: powerOfTwo(256),
    bankBytes: powerOfTwo(16),
    sharedLatencyCycles: cost,
    l2LatencyCycles: cost,
    memoryLatencyCycles: cost,
    /** A processor starts one wave in this time. */
    waveLaunchCycles: cost,
    /** The memory, and the cache too, serves this many requests at once. */
    channels: count.max(1024),
    /** A write that does not fill an aligned unit of this size holds a channel for `readModifyWriteNs`. */
    eccBytes: powerOfTwo(1024),
    readModifyWriteNs: cost,
    matrixSustainedShare: z.number().positive().max(1),
    /** A matrix instruction multiplies side x depth by depth x side. */
    matrixSide: powerOfTwo(64),
    matrixDepth: z.record(z.string(), count),
  }),
})

const GLOBAL_PATH = 'GM>REG'

/** What a chip that runs waves is made of. */
export type WaveFigures = z.output<typeof figuresSchema>['dialect'] & {
  chipId: string
  cycleNs: number
  /** The chip's name for its kind of core, and how many there are. */
  processorKind: string
  processors: number
  sharedBytes: number
  /** How many accesses to global memory one wave may have in flight. */
  maxInFlight: number
  globalBytesPerCycle: number
  lineBytes: number
  memoryLink: string
  cacheLink: string
}

export const runsWaves = (chip: Chip): boolean => 'waveWidth' in chip.dialect

export function waveFiguresOf(chip: Chip): WaveFigures {
  if (!runsWaves(chip)) throw new InputError(`${chip.id} does not run waves: it has no dialect.waveWidth.`)
  const { dialect } = parseFields(figuresSchema, chip, `Chip ${chip.id}`)
  const [processorKind, processor] = Object.entries(chip.cores)[0] ?? []
  const path = chip.paths[GLOBAL_PATH]
  if (!processor?.memories.shared || !path?.link || !chip.cache) {
    throw new InputError(
      `Chip ${chip.id} needs a kind of core with a memory named shared, a path ${GLOBAL_PATH} with a link, and a cache.`,
    )
  }
  if (chip.cache.lineBytes % dialect.eccBytes !== 0)
    throw new InputError(`Chip ${chip.id}: cache.lineBytes must be a multiple of dialect.eccBytes.`)
  return {
    ...dialect,
    chipId: chip.id,
    cycleNs: cycleNsOf(chip),
    processorKind,
    processors: processor.count,
    sharedBytes: processor.memories.shared.bytes,
    maxInFlight: processor.queueDepth,
    globalBytesPerCycle: path.bytesPerCycle,
    lineBytes: chip.cache.lineBytes,
    memoryLink: path.link,
    cacheLink: chip.cache.link,
  }
}
