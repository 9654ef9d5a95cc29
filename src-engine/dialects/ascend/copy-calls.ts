import { alignUp } from '../../arithmetic'
import { InputError } from '../../errors'
import type { ValueMemory } from '../../program/memory'
import type { Tensor } from '../../program/tensors'
import { wholeNumber } from './core-base'
import { ScalarCalls } from './scalar-calls'
import { BLOCK_BYTES } from './target'

/** `rows` runs of `cols` elements. A stride goes from the start of one row to the start of the next. */
export interface CopyShape {
  cols: number
  rows?: number
  /** By default rows follow each other: densely in GM, and each on a 32-byte boundary on the core. */
  srcStride?: number
  dstStride?: number
}

export interface CopyOptions {
  /** `bypass` keeps the data out of L2, so that it pushes out nothing that is still needed. */
  l2?: 'normal' | 'bypass'
  /** Combines with what is in GM, safely against other cores that do the same. */
  atomic?: 'add' | 'max' | 'min'
}

const ATOMICS = { add: (a: number, b: number): number => a + b, max: Math.max, min: Math.min }
const NO_OPTIONS: CopyOptions = {}

/** The length of a row of `cols` elements once it is padded to whole 32-byte blocks. */
export const paddedCols = (cols: number, elementBytes: number): number =>
  alignUp(cols, BLOCK_BYTES / elementBytes)

export const defaultStride = (tensor: Tensor, cols: number): number =>
  tensor.space.scope === 'chip' ? cols : paddedCols(cols, tensor.elementBytes)

/** Writes one element, combining it with the old one if the write is atomic. */
export function store(
  memory: ValueMemory,
  { space, address, dtype, elementBytes }: Tensor,
  index: number,
  value: number,
  atomic?: CopyOptions['atomic'],
): void {
  const at = address + index * elementBytes
  memory.write(space, at, dtype, atomic ? ATOMICS[atomic](memory.read(space, at, dtype), value) : value)
}

export function load(
  memory: ValueMemory,
  { space, address, dtype, elementBytes }: Tensor,
  index: number,
): number {
  return memory.read(space, address + index * elementBytes, dtype)
}

/** Copies along the chip's paths. The pair of memories decides the pipe. */
export class CopyCalls extends ScalarCalls {
  /** Copies `shape` elements, or rows of them. Every row must be a multiple of 32 bytes. */
  DataCopy(dst: Tensor, src: Tensor, shape: number | CopyShape, options = NO_OPTIONS): void {
    this.copy(dst, src, shape, options, false)
  }

  /** Like DataCopy, for rows of any length. */
  DataCopyPad(dst: Tensor, src: Tensor, shape: number | CopyShape, options = NO_OPTIONS): void {
    this.copy(dst, src, shape, options, true)
  }

  /** Like DataCopyPad from GM to L1, and turns the rows into the cube's fractals on the way. That shows only in the cost. */
  DataCopyNd2Nz(dst: Tensor, src: Tensor, shape: CopyShape, options = NO_OPTIONS): void {
    this.checkIn('L1', dst, 'DataCopyNd2Nz')
    this.checkIn('GM', src, 'DataCopyNd2Nz')
    this.copy(dst, src, shape, options, true, true)
  }

  protected checkOptions(dst: Tensor, { l2, atomic }: CopyOptions): void {
    if (l2 !== undefined && l2 !== 'normal' && l2 !== 'bypass')
      throw new InputError(`The L2 hint is "normal" or "bypass", not "${l2}".`)
    if (atomic === undefined) return
    if (!Object.hasOwn(ATOMICS, atomic))
      throw new InputError(`An atomic write is add, max or min, not "${atomic}".`)
    if (dst.space.scope !== 'chip')
      throw new InputError(`An atomic write must go to GM, not to ${dst.memory}.`)
  }

  protected checkStride(tensor: Tensor, stride: number): number {
    const strideBytes = wholeNumber(stride, 'A stride') * tensor.elementBytes
    if (tensor.space.scope === 'chip' || strideBytes % BLOCK_BYTES === 0) return stride
    throw new InputError(
      `A stride of ${strideBytes} bytes in ${tensor.memory} is misaligned: it must be a multiple of ${BLOCK_BYTES} bytes.`,
    )
  }

  private copy(
    dst: Tensor,
    src: Tensor,
    shape: number | CopyShape,
    options: CopyOptions,
    anyLength: boolean,
    reformats = false,
  ): void {
    this.checkAligned(dst)
    this.checkAligned(src)
    const path = this.target.costs.path(src.memory, dst.memory)
    if (dst.dtype !== src.dtype)
      throw new InputError(`A copy does not convert, and these tensors are ${src.dtype} and ${dst.dtype}.`)
    this.checkOptions(dst, options)
    const isFlat = typeof shape !== 'object'
    const cols = wholeNumber(isFlat ? shape : shape.cols, 'The length of a copy')
    const rows = isFlat ? 1 : wholeNumber(shape.rows ?? 1, 'The number of rows')
    if (cols * rows === 0) return
    const rowBytes = cols * src.elementBytes
    if (rowBytes % (anyLength ? 1 : BLOCK_BYTES) !== 0) {
      throw new InputError(
        `A row of ${rowBytes} bytes is misaligned: DataCopy moves multiples of ${BLOCK_BYTES} bytes, and DataCopyPad whole bytes.`,
      )
    }
    const srcStride = isFlat ? cols : this.checkStride(src, shape.srcStride ?? defaultStride(src, cols))
    const dstStride = isFlat ? cols : this.checkStride(dst, shape.dstStride ?? defaultStride(dst, cols))
    const work = path.copy(
      dst.region(cols, rows, dstStride),
      src.region(cols, rows, srcStride),
      alignUp(rowBytes, BLOCK_BYTES) * rows,
      reformats,
    )
    work.bypassesCache = options.l2 === 'bypass'
    if (options.atomic) path.makeAtomic(work)
    if (this.emitter.computesValues)
      work.apply = copyValues(dst, src, rows, cols, dstStride, srcStride, options.atomic)
    this.emitter.work(this.pipeIndex(path.pipe), path.name, work)
  }
}

function copyValues(
  dst: Tensor,
  src: Tensor,
  rows: number,
  cols: number,
  dstStride: number,
  srcStride: number,
  atomic: CopyOptions['atomic'],
): (memory: ValueMemory) => void {
  return (memory) => {
    for (let row = 0; row < rows; row++) {
      if (atomic) {
        for (let col = 0; col < cols; col++)
          store(memory, dst, row * dstStride + col, load(memory, src, row * srcStride + col), atomic)
      } else {
        const from = src.address + row * srcStride * src.elementBytes
        memory
          .bytes(dst.space)
          .set(
            memory.bytes(src.space).subarray(from, from + cols * src.elementBytes),
            dst.address + row * dstStride * dst.elementBytes,
          )
      }
    }
  }
}
