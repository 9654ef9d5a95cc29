import { z } from 'zod'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { parseFields } from '../../fields'
import { ChipCosts, cyclesPerStep } from '../../program/costs'
import type { Dtype } from '../../program/dtypes'
import type { Space } from '../../program/memory'

export const BLOCK_BYTES = 32
export const REPEAT_BYTES = 256
/** The side of the cube's tile. */
export const FRACTAL = 16

/** A coupled core holds both units and is the only kind on its chip. */
const COUPLED = 'ai'
export type Role = 'cube' | 'vector'

const figuresSchema = z.object({
  dialect: z.looseObject({
    eventIds: z.int().min(1).max(64),
    crossCoreLatencyNs: z.number().nonnegative(),
    /** Cycles per repeat of a two-source operation that writes to a bank it reads. */
    readWriteConflictCycles: z.number().min(1),
  }),
})

export const isCoupled = (chip: Chip): boolean => COUPLED in chip.cores

export function kindOf(chip: Chip, role: Role): string {
  const kind = isCoupled(chip) ? COUPLED : role
  if (!(kind in chip.cores)) throw new InputError(`${chip.id} has no cores.${role} or cores.${COUPLED}.`)
  return kind
}

export const vectorCores = (chip: Chip): number => chip.cores[kindOf(chip, 'vector')].count
export const cubeCores = (chip: Chip): number => chip.cores[kindOf(chip, 'cube')].count

/** The size of one core's UB, L1, L0A, L0B or L0C. */
export function memoryBytes(chip: Chip, memory: string): number {
  return Object.values(chip.cores).find(({ memories }) => memory in memories)?.memories[memory].bytes ?? 0
}

/** Whether the vector unit has an operation, such as `Add`, at a precision. */
export const vectorSupports = (chip: Chip, operation: string, dtype: Dtype): boolean =>
  cyclesPerStep(chip, 'vector', operation, dtype) !== undefined

/** What all cores of one program share. */
export class Target {
  readonly costs: ChipCosts
  readonly figures: z.output<typeof figuresSchema>['dialect']
  private readonly spaces = new Map<string, Space>()

  constructor(readonly chip: Chip) {
    this.costs = new ChipCosts(chip)
    this.figures = parseFields(figuresSchema, chip, `Chip ${chip.id}`).dialect
  }

  space(kind: string, memory: string): Space {
    const { memories } = this.chip.cores[kind]
    if (!Object.hasOwn(memories, memory)) {
      throw new InputError(
        `A ${kind} core of ${this.chip.id} has no ${memory}. It has: ${Object.keys(memories).join(', ')}.`,
      )
    }
    const key = `${kind} ${memory}`
    if (!this.spaces.has(key))
      this.spaces.set(key, { name: memory, bytes: memories[memory].bytes, scope: 'core' })
    return this.spaces.get(key)!
  }
}
