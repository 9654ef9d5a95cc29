import { z } from 'zod'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { parseFields } from '../../fields'
import { ChipCosts } from '../../program/costs'
import type { Space } from '../../program/memory'

export const CLUSTER_CORES = 4
/** The `coreId` of a cluster's memory core. */
export const MEMORY_CORE = 0x80
/** The vector unit's step, and on the 2xx generation the unit of every length. */
export const VECTOR_BYTES = 128
/** The matrix unit's step covers so many output channels, and so many input channels. */
export const MATRIX_SIDE = 64

const figuresSchema = z.object({
  cores: z.object({
    mlu: z.object({
      count: z.number().multipleOf(CLUSTER_CORES),
      memories: z.object({ NRAM: z.object(), WRAM: z.object(), LDRAM: z.object() }),
    }),
    mpu: z.object({ memories: z.object({ SRAM: z.object() }) }),
  }),
  dialect: z.looseObject({
    /** As in mtp_270. Its hundreds are the generation. */
    architecture: z.int().min(200).max(399),
    clusterSyncNs: z.number().nonnegative(),
    unionSyncNs: z.number().nonnegative(),
  }),
})

export const clustersOf = (chip: Chip): number => Math.floor((chip.cores.mlu?.count ?? 0) / CLUSTER_CORES)

export const memoryBytes = ({ cores }: Chip, memory: 'NRAM' | 'WRAM' | 'LDRAM' | 'SRAM'): number =>
  cores[memory === 'SRAM' ? 'mpu' : 'mlu']?.memories[memory]?.bytes ?? 0

/** What all cores of one program share. */
export class Target {
  readonly costs: ChipCosts
  readonly figures: z.output<typeof figuresSchema>['dialect']
  readonly is2xx: boolean
  readonly coreSpaces: Space[]
  /** By cluster. */
  readonly srams: Space[]

  /** Where clusters can write to each other's SRAM, each is a space of the whole chip. */
  constructor(
    readonly chip: Chip,
    clustersShareSram: boolean,
  ) {
    this.figures = parseFields(figuresSchema, chip, `Chip ${chip.id}`).dialect
    this.costs = new ChipCosts(chip)
    this.is2xx = this.figures.architecture < 300
    this.coreSpaces = (['NRAM', 'WRAM', 'LDRAM'] as const).map((name) => ({
      name,
      bytes: memoryBytes(chip, name),
      scope: 'core',
    }))
    const sram: Space = { name: 'SRAM', bytes: memoryBytes(chip, 'SRAM'), scope: 'block' }
    this.srams = Array.from({ length: clustersOf(chip) }, (_, cluster) =>
      clustersShareSram ? { ...sram, name: `SRAM of cluster ${cluster}`, scope: 'chip' } : sram,
    )
  }

  require3xx(what: string): void {
    if (this.is2xx)
      throw new InputError(`${what} needs the 3xx generation, and ${this.chip.id} is of the 2xx.`)
  }

  refuseOn372(what: string): void {
    this.require3xx(what)
    if (this.figures.architecture === 372) throw new InputError(`${this.chip.id} (mtp_372) has no ${what}.`)
  }
}
