import { alignUp } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { cyclesPerStep } from '../../program/costs'
import { DTYPE_BYTES, type Dtype } from '../../program/dtypes'
import type { Resource } from '../../program/instruction'
import type { Space } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { waveFiguresOf, type WaveFigures } from '../../program/waves/figures'
import { LanePatterns } from './lanes'

/** The widest access of one lane. */
export const MAX_LANE_BYTES = 16

/** Where a kernel declares the arrays of each block's shared memory, or of each thread's private memory. */
export class Arrays {
  readonly space: Space
  /** Of one block, or of one thread. */
  bytes = 0

  constructor(
    name: 'shared' | 'private',
    private readonly copies: number,
  ) {
    this.space = { name, bytes: 0, scope: name === 'shared' ? 'block' : 'core' }
  }

  array(dtype: Dtype, length: number): Tensor {
    if (!Number.isSafeInteger(length) || length < 0)
      throw new InputError(`The length of a ${this.space.name} array must be a whole number, not ${length}.`)
    const address = alignUp(this.bytes, MAX_LANE_BYTES)
    const tensor = new Tensor(
      this.space,
      this.space.name,
      dtype,
      address,
      address + length * DTYPE_BYTES[dtype],
    )
    this.bytes = Math.ceil(tensor.limit)
    this.space.bytes = this.bytes * this.copies
    return tensor
  }
}

/** One instruction of a wave on one of the chip's units. */
export interface UnitCost {
  resource: Resource
  ns: number
}

/** What all waves of one program share. */
export class Target {
  readonly figures: WaveFigures
  readonly patterns: LanePatterns
  readonly shared: Arrays
  readonly private: Arrays
  readonly scalar: UnitCost
  readonly alu: UnitCost
  readonly fma: UnitCost
  readonly special: UnitCost
  readonly paths: Record<'global' | 'private' | 'shared', Resource>
  private readonly matrixCosts = new Map<Dtype, UnitCost>()

  constructor(readonly chip: Chip) {
    const figures = (this.figures = waveFiguresOf(chip))
    const { waveWidth, cycleNs } = figures
    this.patterns = new LanePatterns(waveWidth)
    this.shared = new Arrays('shared', 1)
    this.private = new Arrays('private', waveWidth)
    this.scalar = { resource: { name: 'scalar', unit: 'op', peakPerNs: 1 / cycleNs }, ns: cycleNs }
    const steps = Math.ceil(waveWidth / figures.vectorLanes)
    const vectorNs = (operation: string): number => steps * this.stepNs('vector', operation, 'fp32')
    this.alu = this.unitCost('vector', waveWidth, vectorNs('alu'))
    this.fma = this.unitCost('vector fma', 2 * waveWidth, vectorNs('alu'))
    this.special = this.unitCost('special function', waveWidth, vectorNs('special'))
    const path = (name: string, bytesPerCycle: number): Resource => ({
      name,
      unit: 'B',
      peakPerNs: bytesPerCycle / cycleNs,
    })
    this.paths = {
      global: path('global memory', figures.globalBytesPerCycle),
      private: path('private memory', figures.globalBytesPerCycle),
      shared: path('shared memory', figures.banks * figures.bankBytes),
    }
  }

  matrix(dtype: Dtype): UnitCost {
    let cost = this.matrixCosts.get(dtype)
    if (!cost) {
      const { matrixSide, matrixDepth, matrixSustainedShare } = this.figures
      if (!matrixDepth[dtype])
        throw new InputError(
          `The matrix units of ${this.chip.id} take ${Object.keys(matrixDepth).join(', ')}, not ${dtype}.`,
        )
      const operations = 2 * matrixSide ** 2 * matrixDepth[dtype]
      const { resource, ns } = this.unitCost(
        `matrix ${dtype}`,
        operations,
        this.stepNs('matrix', 'mma', dtype),
      )
      this.matrixCosts.set(dtype, (cost = { resource, ns: ns / matrixSustainedShare }))
    }
    return cost
  }

  private unitCost(name: string, operations: number, ns: number): UnitCost {
    return { resource: { name, unit: 'op', peakPerNs: (operations * this.figures.schedulers) / ns }, ns }
  }

  private stepNs(unit: string, operation: string, dtype: Dtype): number {
    const cycles = cyclesPerStep(this.chip, unit, operation, dtype)
    if (cycles === undefined)
      throw new InputError(`${this.chip.id} has no units.${unit}.cycles.${operation}.${dtype}.`)
    return cycles * this.figures.cycleNs
  }
}
