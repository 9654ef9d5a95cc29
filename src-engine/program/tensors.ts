import type { Chip } from '../chips/schema'
import { InputError } from '../errors'
import { DTYPE_BYTES, type Dtype } from './dtypes'
import { Region, type Space, type TensorDeclaration } from './memory'

/** Typed elements from `address` up to `limit` in a space. Counts, offsets and strides are in elements. */
export class Tensor {
  readonly elementBytes: number

  constructor(
    readonly space: Space,
    /** The chip's name for the memory, as in its paths. */
    readonly memory: string,
    readonly dtype: Dtype,
    readonly address: number,
    readonly limit: number,
  ) {
    this.elementBytes = DTYPE_BYTES[dtype]
    if (this.elementBytes === undefined)
      throw new InputError(`Unknown dtype "${dtype}". Choose from: ${Object.keys(DTYPE_BYTES).join(', ')}.`)
  }

  get length(): number {
    return Math.floor((this.limit - this.address) / this.elementBytes)
  }

  /** The same tensor from element `offset` on. */
  at(offset: number): Tensor {
    if (!Number.isInteger(offset) || offset < 0)
      throw new InputError(`An offset into ${this.space.name} must be a whole number from 0, not ${offset}.`)
    return new Tensor(
      this.space,
      this.memory,
      this.dtype,
      this.address + offset * this.elementBytes,
      this.limit,
    )
  }

  /** The same bytes, read as another type. */
  as(dtype: Dtype): Tensor {
    return new Tensor(this.space, this.memory, dtype, this.address, this.limit)
  }

  /** Refuses a region that leaves the tensor. */
  region(cols: number, rows = 1, rowStride = 0, planes = 1, planeStride = 0): Region {
    const size = this.elementBytes
    const region = new Region(
      this.space,
      this.address,
      cols * size,
      rows,
      rowStride * size,
      planes,
      planeStride * size,
    )
    if (!(region.end <= this.limit)) {
      const what =
        this.space.scope === 'chip' ? `tensor ${this.space.name}` : `its buffer in ${this.space.name}`
      throw new InputError(`This access ends at byte ${region.end}, but ${what} ends at byte ${this.limit}.`)
    }
    return region
  }
}

type TensorOptions = Pick<TensorDeclaration, 'fill' | 'tolerance'>

/** Where a kernel declares its tensors in global memory. */
export class GlobalMemory {
  readonly declarations: TensorDeclaration[] = []
  private usedBytes = 0

  constructor(
    private readonly chip: Chip,
    private readonly memoryName = 'GM',
  ) {}

  input(name: string, dtype: Dtype, length: number, options?: TensorOptions): Tensor {
    return this.declare('input', name, dtype, length, options)
  }

  output(name: string, dtype: Dtype, length: number, options?: TensorOptions): Tensor {
    return this.declare('output', name, dtype, length, options)
  }

  workspace(name: string, dtype: Dtype, length: number, options?: TensorOptions): Tensor {
    return this.declare('workspace', name, dtype, length, options)
  }

  private declare(
    role: TensorDeclaration['role'],
    name: string,
    dtype: Dtype,
    length: number,
    options: TensorOptions = {},
  ): Tensor {
    if (!Number.isSafeInteger(length) || length < 0)
      throw new InputError(`The length of tensor ${name} must be a whole number, not ${length}.`)
    if (this.declarations.some(({ space }) => space.name === name))
      throw new InputError(`Two tensors are named ${name}.`)
    const space: Space = { name, bytes: Math.ceil(length * DTYPE_BYTES[dtype]), scope: 'chip' }
    const tensor = new Tensor(space, this.memoryName, dtype, 0, space.bytes)
    this.usedBytes += space.bytes
    const { id, globalMemoryBytes = Infinity } = this.chip
    if (this.usedBytes > globalMemoryBytes) {
      throw new InputError(
        `With tensor ${name} the kernel needs ${this.usedBytes} bytes of ${this.memoryName}, and ${id} has ${globalMemoryBytes}.`,
      )
    }
    this.declarations.push({ space, role, dtype, length, ...options })
    return tensor
  }
}
