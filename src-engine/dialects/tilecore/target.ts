import { z } from 'zod'
import { cycleNsOf, type Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { parseFields } from '../../fields'
import type { Resource } from '../../program/instruction'
import type { Space } from '../../program/memory'

export const REGISTER_BYTES = 1024
export const PE = 'pe'
export const LOAD_STORE_UNIT = 'LSU'

const cycles = z.number().nonnegative()
const count = z.int().min(1).max(4096)
const memory = z.strictObject({
  latencyCycles: cycles,
  ports: count,
  /** So many neighbouring beats go to one port. */
  burst: z.literal([1, 2, 4, 8]),
})
export type MemoryFigures = z.output<typeof memory>

const figuresSchema = z.object({
  cores: z.object({
    pe: z.object({
      pipes: z.array(z.string()).refine((pipes) => pipes.indexOf(LOAD_STORE_UNIT) > 0, 'must name an LSU'),
      memories: z.object({ L2B: z.object({}) }),
    }),
  }),
  links: z.object({ DRAM: z.object({}) }),
  dialect: z.strictObject({
    issueCores: count.max(2),
    registers: count,
    operandReadCycles: cycles,
    mmaLatencyCycles: cycles,
    load: z.strictObject({
      tags: count,
      issueCycles: cycles,
      collectCycles: cycles,
      writeBackCycles: cycles,
    }),
    portBytes: count,
    local: memory,
    global: memory,
    copy: z.strictObject({ requestBytes: count, outstanding: count }),
  }),
})
type Figures = z.output<typeof figuresSchema>['dialect']

const figuresOf = (chip: Chip): Figures => parseFields(figuresSchema, chip, `Chip ${chip.id}`).dialect

export const peCount = (chip: Chip): number => chip.cores[PE]?.count ?? 1

/** What all cores of one program share. The cores of a PE divide its registers and its L2B equally. */
export class Target {
  readonly figures: Figures
  readonly cycleNs: number
  readonly registerCount: number
  readonly registerFile: Space
  readonly l2b: Space
  private readonly resources = new Map<string, Resource>()

  constructor(
    readonly chip: Chip,
    readonly coresPerPe: number,
  ) {
    this.figures = figuresOf(chip)
    this.cycleNs = cycleNsOf(chip)
    this.registerCount = Math.floor(this.figures.registers / coresPerPe)
    this.registerFile = { name: 'registers', bytes: this.registerCount * REGISTER_BYTES, scope: 'core' }
    this.l2b = {
      name: 'L2B',
      bytes: Math.floor(chip.cores[PE].memories.L2B.bytes / coresPerPe),
      scope: 'core',
    }
  }

  pipe(name: string): number {
    return this.chip.cores[PE].pipes.indexOf(name)
  }

  /** The pipe of an operation and its cycles per step. */
  unitOf(unit: string, operation: string, format: string): { pipe: number; cycles: number } {
    const figures = this.chip.units[unit]
    const cycles = figures?.cycles[operation]?.[format]
    if (cycles === undefined)
      throw new InputError(`${this.chip.id} has no figure units.${unit}.cycles.${operation}.${format}.`)
    return { pipe: this.pipe(figures.pipe), cycles }
  }

  resource(name: string, unit: Resource['unit'], peakPerCycle: number): Resource {
    let resource = this.resources.get(name)
    if (!resource)
      this.resources.set(name, (resource = { name, unit, peakPerNs: peakPerCycle / this.cycleNs }))
    return resource
  }
}
