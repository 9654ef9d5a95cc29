import { z } from 'zod'
import { alignUp, ceilDiv } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import { parseFields } from '../../fields'
import type { Dtype } from '../../program/dtypes'
import type { Region, ValueMemory } from '../../program/memory'
import type { Tensor } from '../../program/tensors'
import { denseStrides, dim4, elementsOf, indexOf, offsetOf, stridedRegion, type Dim4 } from '../common/shapes'

const count = z.int().positive()
const figuresSchema = z.object({
  cores: z.object({ tpu: z.object({ memories: z.object({ LOCAL: z.object() }) }) }),
  dialect: z.looseObject({
    lanes: count,
    /** What one lane takes in a step. */
    vectorBytes: count,
    /** A step of the matrix unit gives each lane so many columns, over so much of the inner dimension. */
    matrixColumns: count,
    matrixDepth: count,
  }),
})

export type Figures = z.output<typeof figuresSchema>['dialect']

export const figuresOf = (chip: Chip): Figures => parseFields(figuresSchema, chip, `Chip ${chip.id}`).dialect

/** Channels go round the lanes, and every lane keeps room for as many as the fullest. */
export function footprintOf(
  { lanes, vectorBytes }: Figures,
  [n, c, h, w]: Dim4,
  elementBytes: number,
): number {
  return lanes * n * ceilDiv(c, lanes) * alignUp(h * w * elementBytes, vectorBytes)
}

class ShapedTensor {
  readonly shape: Dim4
  readonly region: Region

  constructor(
    protected readonly base: Tensor,
    shape: Dim4,
    protected readonly strides = denseStrides(dim4(shape, 'A shape')),
  ) {
    this.shape = dim4(shape, 'A shape')
    this.region = stridedRegion(base, shape, strides)
  }

  get dtype(): Dtype {
    return this.base.dtype
  }

  read(memory: ValueMemory): number[] {
    return this.addresses().map((address) => memory.read(this.base.space, address, this.dtype))
  }

  write(memory: ValueMemory, values: number[]): void {
    this.addresses().forEach((address, at) => memory.write(this.base.space, address, this.dtype, values[at]))
  }

  private addresses(): number[] {
    const { shape, strides, base } = this
    return Array.from(
      { length: elementsOf(shape) },
      (_, at) => base.address + base.elementBytes * offsetOf(indexOf(at, shape), strides),
    )
  }
}

export class GlobalTensor extends ShapedTensor {
  sub_view(shape: Dim4, offset: Dim4): GlobalTensor {
    dim4(offset, 'An offset', 0)
    if (dim4(shape, 'A shape').some((size, axis) => offset[axis] + size > this.shape[axis]))
      throw new InputError(`A view of (${shape}) at (${offset}) is out of the bounds of (${this.shape}).`)
    return new GlobalTensor(this.base.at(offsetOf(offset, this.strides)), shape, this.strides)
  }
}

export class LocalTensor extends ShapedTensor {
  constructor(
    private readonly figures: Figures,
    base: Tensor,
    shape: Dim4,
  ) {
    if (footprintOf(figures, dim4(shape, 'A shape'), base.elementBytes) > base.limit - base.address)
      throw new InputError(`A view of (${shape}) is larger than the tensor that was declared.`)
    super(base, shape)
  }

  /** The same memory under a run-time shape that fits it. */
  view(shape: Dim4): LocalTensor {
    return new LocalTensor(this.figures, this.base, shape)
  }
}

export function requireLocal(name: string, ...tensors: unknown[]): void {
  if (!tensors.every((tensor) => tensor instanceof LocalTensor))
    throw new InputError(`${name} needs a local tensor here.`)
}
