import type { Region, ValueMemory } from '../../program/memory'
import type { Tensor } from '../../program/tensors'
import { wholeNumber } from './core-base'
import { BLOCK_BYTES, REPEAT_BYTES } from './target'

const MAX_REPEAT = 255

/** The low-level form of a vector call. Strides count 32-byte blocks and default to dense. */
export interface RepeatShape {
  /** How many elements of each repeat take part, from its first. By default all. */
  mask?: number
  repeat: number
  dstBlkStride?: number
  src0BlkStride?: number
  src1BlkStride?: number
  dstRepStride?: number
  src0RepStride?: number
  src1RepStride?: number
}

/** A number of dense elements, or repeats with a mask and strides. */
export type VectorShape = number | RepeatShape

/** How one instruction walks its operands. A repeat covers 256 bytes of the widest one. */
export class Repeats {
  readonly perRepeat: number
  readonly mask: number
  readonly repeat: number
  readonly elements: number

  constructor(
    readonly shape: VectorShape,
    widestElementBytes: number,
  ) {
    this.perRepeat = REPEAT_BYTES / widestElementBytes
    if (typeof shape === 'object') {
      this.mask = wholeNumber(shape.mask ?? this.perRepeat, 'The mask', 1, this.perRepeat)
      this.repeat = wholeNumber(shape.repeat, 'repeat', 0, MAX_REPEAT)
      this.elements = this.mask * this.repeat
    } else {
      this.elements = wholeNumber(shape, 'The element count')
      this.mask = Math.min(shape, this.perRepeat)
      this.repeat = Math.ceil(shape / this.perRepeat)
    }
  }

  /** The last repeat of a counted call may be short. */
  activeIn(repeat: number): number {
    return Math.min(this.mask, this.elements - repeat * this.mask)
  }
}

/** One tensor of a vector instruction, with its strides. */
export class VectorOperand {
  readonly region: Region
  /** In each repeat. */
  readonly blocks: number
  readonly blockStrideBytes: number
  readonly repeatStrideBytes: number

  constructor(
    readonly tensor: Tensor,
    { shape, perRepeat, mask, repeat, elements }: Repeats,
    blkStride = 1,
    repStride?: number,
  ) {
    const size = tensor.elementBytes
    this.blocks = Math.ceil((mask * size) / BLOCK_BYTES)
    this.blockStrideBytes = wholeNumber(blkStride, 'A block stride') * BLOCK_BYTES
    this.repeatStrideBytes =
      repStride === undefined ? perRepeat * size : wholeNumber(repStride, 'A repeat stride') * BLOCK_BYTES
    if (typeof shape !== 'object') this.region = tensor.region(elements)
    else if (blkStride === 1) this.region = tensor.region(mask, repeat, this.repeatStrideBytes / size)
    else
      this.region = tensor.region(
        Math.min(mask, BLOCK_BYTES / size),
        this.blocks,
        this.blockStrideBytes / size,
        repeat,
        this.repeatStrideBytes / size,
      )
  }

  read(memory: ValueMemory, repeat: number, element: number): number {
    return memory.read(this.tensor.space, this.addressOf(repeat, element), this.tensor.dtype)
  }

  write(memory: ValueMemory, repeat: number, element: number, value: number): void {
    memory.write(this.tensor.space, this.addressOf(repeat, element), this.tensor.dtype, value)
  }

  private addressOf(repeat: number, element: number): number {
    const offset = element * this.tensor.elementBytes
    return (
      this.tensor.address +
      repeat * this.repeatStrideBytes +
      Math.floor(offset / BLOCK_BYTES) * this.blockStrideBytes +
      (offset % BLOCK_BYTES)
    )
  }
}
