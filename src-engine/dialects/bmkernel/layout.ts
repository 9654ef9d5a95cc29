import { z } from 'zod'
import { alignUp, ceilDiv } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import { InputError, unknownName } from '../../errors'
import { parseFields } from '../../fields'
import { Region, type Space, type ValueMemory } from '../../program/memory'
import { wholeNumber } from '../ascend/core-base'
import { dim4, indexOf, offsetOf, type Dim4 } from '../common/shapes'

const FORMATS = { FMT_I8: 'int8', FMT_U8: 'uint8' } as const
export type Format = keyof typeof FORMATS
/** A tensor's N, C, H and W, or a matrix's rows and columns. */
export type Shape = Dim4 | readonly [number, number]

const count = z.int().positive()
const figuresSchema = z.object({
  cores: z.object({ tpu: z.object({ memories: z.object({ lmem: z.object({ bytes: count }) }) }) }),
  dialect: z.looseObject({ slices: count, executionUnits: count, banks: count }),
})

/** Under the guide's names. `lmem_size` is that of one slice. */
type ChipInfo = Record<'npu_num' | 'eu_num' | 'lmem_size' | 'lmem_banks' | 'lmem_bank_size', number>

export function chipInfo(chip: Chip): ChipInfo {
  const { cores, dialect } = parseFields(figuresSchema, chip, `Chip ${chip.id}`)
  const sliceBytes = Math.floor(cores.tpu.memories.lmem.bytes / dialect.slices)
  return {
    npu_num: dialect.slices,
    eu_num: dialect.executionUnits,
    lmem_size: sliceBytes,
    lmem_banks: dialect.banks,
    lmem_bank_size: Math.floor(sliceBytes / dialect.banks),
  }
}

export interface SlicedMemory extends ChipInfo {
  space: Space
}

/** Bytes in local memory. Channels go round the slices; a matrix is kept as (rows, C, 1, W). */
export class LocalTensor {
  readonly shape: Dim4
  /** Of a matrix. */
  readonly columns: number | undefined
  readonly strides: Dim4

  constructor(
    private readonly lmem: SlicedMemory,
    readonly address: number,
    shape: Shape,
    readonly fmt: Format,
    readonly aligned: boolean,
    strides?: Dim4,
  ) {
    if (!Object.hasOwn(FORMATS, fmt)) throw unknownName('format', fmt, Object.keys(FORMATS))
    wholeNumber(address, 'An address in lmem', 0, lmem.space.bytes - 1)
    this.columns = shape?.length === 2 ? wholeNumber(shape[1], 'The number of columns', 1) : undefined
    const width = Math.min(this.columns ?? 0, lmem.eu_num)
    this.shape = dim4(this.columns ? [shape[0], ceilDiv(this.columns, width), 1, width] : shape, 'A shape')
    const [, c, h, w] = this.shape
    const channel = aligned ? alignUp(h * w, lmem.eu_num) : h * w
    this.strides = strides
      ? dim4(strides, 'A stride', 0)
      : [ceilDiv(c, lmem.npu_num) * channel, channel, w, 1]
  }

  get isSigned(): boolean {
    return this.fmt === 'FMT_I8'
  }

  /** A matrix has no spare cells in this shape: (rows, columns, 1, 1). */
  get logicalShape(): Dim4 {
    return this.columns ? [this.shape[0], this.columns, 1, 1] : this.shape
  }

  /** What it takes of each slice. */
  get footprint(): number {
    return this.shape[0] * this.strides[0]
  }

  /** Refuses a tensor whose channels would leave their slices. */
  get region(): Region {
    const { space, npu_num: slices, lmem_size: sliceBytes } = this.lmem
    const [n, c, h, w] = this.shape
    const [first, offset] = [Math.floor(this.address / sliceBytes), this.address % sliceBytes]
    const bytes = offsetOf([n - 1, ceilDiv(first + c, slices) - 1, h - 1, w - 1], this.strides) + 1
    if (offset + bytes > sliceBytes)
      throw new InputError(`This tensor ends at byte ${offset + bytes} of a slice that has ${sliceBytes}.`)
    const wraps = first + c > slices
    return new Region(space, wraps ? offset : this.address, bytes, wraps ? slices : c, sliceBytes)
  }

  sliceOf(channel: number): number {
    return (Math.floor(this.address / this.lmem.lmem_size) + channel) % this.lmem.npu_num
  }

  addressOf([n, c, h, w]: Dim4): number {
    const { npu_num: slices, lmem_size: sliceBytes } = this.lmem
    const round = Math.floor((Math.floor(this.address / sliceBytes) + c) / slices)
    return (
      ((this.address + c * sliceBytes) % (slices * sliceBytes)) + offsetOf([n, round, h, w], this.strides)
    )
  }

  /** The same address under another shape, as `tl_prealloc` would describe it. */
  view(shape: Shape, strides?: Dim4): LocalTensor {
    return new LocalTensor(this.lmem, this.address, shape, this.fmt, this.aligned, strides)
  }

  /** `count` batches or rows, from `first` on. */
  batches(first: number, count: number): LocalTensor {
    const [, c, h, w] = this.shape
    const shape: Shape = this.columns ? [count, this.columns] : [count, c, h, w]
    return new LocalTensor(
      this.lmem,
      this.address + first * this.strides[0],
      shape,
      this.fmt,
      this.aligned,
      this.strides,
    )
  }

  /** In the order of `logicalShape`. */
  read(memory: ValueMemory): number[] {
    return this.addresses().map((address) => memory.read(this.lmem.space, address, FORMATS[this.fmt]))
  }

  /** Keeps the lowest 8 bits of each value. */
  write(memory: ValueMemory, values: number[]): void {
    this.addresses().forEach((address, at) =>
      memory.write(this.lmem.space, address, 'uint8', values[at] & 255),
    )
  }

  private addresses(): number[] {
    const { logicalShape, columns } = this
    const width = this.shape[3]
    return Array.from({ length: logicalShape.reduce((a, b) => a * b) }, (_, element) => {
      const index = indexOf(element, logicalShape)
      return this.addressOf(columns ? [index[0], Math.floor(index[1] / width), 0, index[1] % width] : index)
    })
  }
}

export function localTensor(tensor: LocalTensor | null | undefined, what: string): LocalTensor {
  if (tensor instanceof LocalTensor) return tensor
  throw new InputError(
    `${what} must be a tensor in lmem, not ${tensor && typeof tensor === 'object' ? 'one in gmem' : tensor}.`,
  )
}
