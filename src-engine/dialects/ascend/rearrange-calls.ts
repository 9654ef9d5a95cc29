import { InputError } from '../../errors'
import { cyclesPerStep } from '../../program/costs'
import type { Tensor } from '../../program/tensors'
import { wholeNumber } from './core-base'
import { SelectCalls } from './select-calls'
import { BLOCK_BYTES, FRACTAL } from './target'
import { Repeats, VectorOperand } from './vector-operand'

/** The source is `rows` by `cols`: both multiples of 16, and one of them 16. Strides count elements. */
export interface TransposeShape {
  rows?: number
  cols?: number
  srcStride?: number
  dstStride?: number
}

/** Vector instructions that move elements of 16 or 32 bits about in UB. */
export class RearrangeCalls extends SelectCalls {
  /**
   * dst[i] = the element that starts `offsets[i]` bytes into `src`. An offset need only be even, but an element is
   * read from one 32-byte block: one that would run past the block's end gets its last bytes from the block's start.
   * `srcBytes` is how far the offsets may reach: by default, to the end of the buffer.
   */
  Gather(dst: Tensor, src: Tensor, offsets: Tensor, count: number, srcBytes?: number): void {
    const width = this.movedWidth('Gather', dst, src)
    const read = src
      .as('uint8')
      .region(wholeNumber(srcBytes ?? src.limit - src.address, 'The bytes of the source'))
    this.checkIn('UB', offsets, 'Gather')
    if (offsets.dtype !== 'uint32' && offsets.dtype !== 'int32')
      throw new InputError(`Gather needs int32 or uint32 byte offsets, not ${offsets.dtype}.`)
    const repeats = new Repeats(wholeNumber(count, 'The element count'), dst.elementBytes)
    if (count === 0) return
    const work = this.vectorWork(
      'Gather',
      this.gatherPrecision(width, read.bytes),
      repeats,
      new VectorOperand(dst, repeats),
    )
    work.read = read
    work.read2 = offsets.region(count)
    if (!this.emitter.computesValues) return
    work.apply = (memory) => {
      const bytes = memory.bytes(src.space)
      const size = dst.elementBytes
      for (let at = 0; at < count; at++) {
        const offset = memory.read(offsets.space, offsets.address + at * offsets.elementBytes, offsets.dtype)
        if (offset < 0 || offset % 2 !== 0 || offset + size > read.bytes) {
          throw new InputError(
            `Gather offset ${at} is ${offset}. It must be even and inside the ${read.bytes} bytes of the source.`,
          )
        }
        const block = src.address + offset - (offset % BLOCK_BYTES)
        for (let byte = 0; byte < size; byte++)
          bytes[dst.address + at * size + byte] = bytes[block + ((offset + byte) % BLOCK_BYTES)]
      }
    }
  }

  /** Transposes a tile of 16 by 16 elements, or a row or a column of such tiles. */
  Transpose(dst: Tensor, src: Tensor, shape: TransposeShape = {}): void {
    const precision = this.movedWidth('Transpose', dst, src)
    const rows = wholeNumber(shape.rows ?? FRACTAL, 'The number of rows', FRACTAL)
    const cols = wholeNumber(shape.cols ?? FRACTAL, 'The number of columns', FRACTAL)
    if (Math.min(rows, cols) !== FRACTAL || Math.max(rows, cols) % FRACTAL !== 0) {
      throw new InputError(
        `Transpose takes one row or one column of ${FRACTAL} by ${FRACTAL} tiles, not ${rows} by ${cols} elements.`,
      )
    }
    const srcStride = this.checkStride(src, shape.srcStride ?? cols)
    const dstStride = this.checkStride(dst, shape.dstStride ?? rows)
    const [write, read] = [dst.region(rows, cols, dstStride), src.region(cols, rows, srcStride)]
    const work = this.vectorWork(
      'Transpose',
      precision,
      new Repeats(rows * cols, dst.elementBytes),
      undefined,
    )
    work.write = write
    work.read = read
    if (!this.emitter.computesValues) return
    work.apply = (memory) => {
      const bytes = memory.bytes(src.space)
      const before = bytes.slice(read.address, read.end)
      const size = dst.elementBytes
      for (let row = 0; row < rows; row++) {
        for (let col = 0; col < cols; col++) {
          const from = (row * srcStride + col) * size
          bytes.set(before.subarray(from, from + size), dst.address + (col * dstStride + row) * size)
        }
      }
    }
  }

  /** A chip may list a cost of its own, as `b32-wide`, for a source that is longer than one span of UB's banks. */
  private gatherPrecision(width: string, srcBytes: number): string {
    const isWide = srcBytes > (this.kind.memories.UB.banks?.spanBytes ?? Infinity)
    const wide = `${width}-wide`
    return isWide && cyclesPerStep(this.target.chip, 'vector', 'Gather', wide) ? wide : width
  }

  /** Only the width of an element sets the cost, so the chip file lists these under `b16` and `b32`. */
  private movedWidth(operation: string, dst: Tensor, src: Tensor): string {
    this.checkIn('UB', dst, operation)
    this.checkIn('UB', src, operation)
    if (dst.dtype !== src.dtype)
      throw new InputError(`${operation} needs operands of one type, not ${dst.dtype}, ${src.dtype}.`)
    return `b${dst.elementBytes * 8}`
  }
}
