import { alignUp, ceilDiv } from '../../arithmetic'
import { InputError } from '../../errors'
import { isFloat } from '../../program/dtypes'
import { Work } from '../../program/instruction'
import type { Tensor } from '../../program/tensors'
import { roundTo } from '../../values/rounding'
import { CopyCalls, defaultStride, load, paddedCols, store, type CopyOptions } from './copy-calls'
import { wholeNumber } from './core-base'
import { Img2col, type Load3DShape } from './img2col'
import { BLOCK_BYTES, FRACTAL } from './target'

/** A tile of a row-major matrix. The hardware's fractal layout shows only in the cost. */
export interface TileShape {
  rows: number
  cols: number
  srcStride?: number
  /** The source holds `cols` rows of `rows` elements. */
  transpose?: boolean
}

export interface MmadShape {
  m: number
  n: number
  k: number
  /** Adds to what L0C holds, rather than replacing it. */
  accumulate?: boolean
  /** Multiplies fp32 at reduced precision and twice the speed. */
  hf32?: boolean
}

export interface FixpipeShape extends CopyOptions {
  m: number
  n: number
  dstStride?: number
  relu?: boolean
}

const HF32_FRACTION_BITS = 11
/** The widest stride whose cost is known. */
const MAX_PASSED_PIXELS = 4

function roundToHf32(value: number): number {
  const step = 2 ** (Math.floor(Math.log2(Math.abs(value))) - HF32_FRACTION_BITS)
  return step > 0 && Number.isFinite(step) ? Math.round(value / step) * step : value
}

/** The cube unit, and the moves into and out of its buffers. Rows in L0 start on 32-byte boundaries. */
export class CubeCalls extends CopyCalls {
  /** Moves a tile into L0A or L0B, in whole fractals. */
  LoadData(dst: Tensor, src: Tensor, shape: TileShape): void {
    this.checkAligned(dst)
    this.checkAligned(src)
    const path = this.target.costs.path(src.memory, dst.memory)
    if (dst.dtype !== src.dtype)
      throw new InputError(`LoadData does not convert, and these tensors are ${src.dtype} and ${dst.dtype}.`)
    const rows = wholeNumber(shape.rows, 'The number of rows', 1)
    const cols = wholeNumber(shape.cols, 'The number of columns', 1)
    const { transpose } = shape
    const srcCols = transpose ? rows : cols
    const srcStride = this.checkStride(src, shape.srcStride ?? defaultStride(src, srcCols))
    const dstStride = paddedCols(cols, dst.elementBytes)
    const paddedBytes = alignUp(rows, FRACTAL) * dstStride * dst.elementBytes
    const work = path.copy(
      dst.region(cols, rows, dstStride),
      src.region(srcCols, transpose ? cols : rows, srcStride),
      paddedBytes,
    )
    if (this.emitter.computesValues) {
      work.apply = (memory) => {
        for (let row = 0; row < rows; row++) {
          for (let col = 0; col < cols; col++) {
            store(
              memory,
              dst,
              row * dstStride + col,
              load(memory, src, transpose ? col * srcStride + row : row * srcStride + col),
            )
          }
        }
      }
    }
    this.emitter.work(this.pipeIndex(path.pipe), path.name, work)
  }

  /** Moves a tile of a feature map's img2col matrix from L1 into L0A or L0B. Padding reads as zero. */
  Load3D(dst: Tensor, src: Tensor, shape: Load3DShape): void {
    this.checkAligned(dst)
    this.checkIn('L1', src, 'Load3D')
    const path = this.target.costs.path(src.memory, dst.memory)
    if (dst.dtype !== src.dtype)
      throw new InputError(`Load3D does not convert, and these tensors are ${src.dtype} and ${dst.dtype}.`)
    const matrix = new Img2col(shape, BLOCK_BYTES / src.elementBytes)
    const { transpose } = shape
    const [rows, cols] = transpose ? [shape.cols, shape.rows] : [shape.rows, shape.cols]
    const dstStride = paddedCols(cols, dst.elementBytes)
    const write = dst.region(cols, rows, dstStride)
    // The pipe's time follows the unfolded tile, and a stride makes it pass over the pixels between.
    const passedBytes =
      alignUp(rows, FRACTAL) * dstStride * dst.elementBytes * Math.min(shape.stride ?? 1, MAX_PASSED_PIXELS)
    const work = path.copy(write, write, passedBytes)
    work.read = src.at(matrix.firstElement).region(matrix.elements)
    if (this.emitter.computesValues) {
      work.apply = (memory) => {
        for (let row = 0; row < rows; row++) {
          for (let col = 0; col < cols; col++) {
            const from = transpose ? matrix.sourceOf(col, row) : matrix.sourceOf(row, col)
            store(memory, dst, row * dstStride + col, from === undefined ? 0 : load(memory, src, from))
          }
        }
      }
    }
    this.emitter.work(this.pipeIndex(path.pipe), path.name, work)
  }

  /** C[m, n] = A[m, k] x B[k, n], from L0A and L0B into L0C. Sizes are padded to the cube's tile. */
  Mmad(c: Tensor, a: Tensor, b: Tensor, shape: MmadShape): void {
    this.checkIn('L0C', c, 'Mmad')
    this.checkIn('L0A', a, 'Mmad')
    this.checkIn('L0B', b, 'Mmad')
    const m = wholeNumber(shape.m, 'm', 1)
    const n = wholeNumber(shape.n, 'n', 1)
    const k = wholeNumber(shape.k, 'k', 1)
    const resultType = isFloat(a.dtype) ? 'fp32' : 'int32'
    if (a.dtype !== b.dtype || c.dtype !== resultType) {
      throw new InputError(
        `Mmad takes A and B of one type and gives ${resultType}; these are ${a.dtype}, ${b.dtype} and ${c.dtype}.`,
      )
    }
    const isHf32 = shape.hf32 === true && a.dtype === 'fp32'
    const kPerStep = BLOCK_BYTES / a.elementBytes
    const cost = this.target.costs.operation(
      'cube',
      'Mmad',
      isHf32 ? 'hf32' : a.dtype,
      2 * FRACTAL * FRACTAL * kPerStep,
    )
    const work = new Work(
      cost.resource,
      2 * m * n * k,
      ceilDiv(m, FRACTAL) * ceilDiv(n, FRACTAL) * ceilDiv(k, kPerStep) * cost.stepNs,
    )
    const aStride = paddedCols(k, a.elementBytes)
    const bStride = paddedCols(n, b.elementBytes)
    const cStride = paddedCols(n, c.elementBytes)
    const { accumulate } = shape
    work.initNs = cost.initNs
    work.write = c.region(n, m, cStride)
    work.read = a.region(k, m, aStride)
    work.read2 = b.region(n, k, bStride)
    if (accumulate) work.read3 = work.write
    if (this.emitter.computesValues) {
      work.apply = (memory) => {
        const valuesOf = (tensor: Tensor, length: number): Float64Array =>
          Float64Array.from({ length }, (_, at) =>
            isHf32 ? roundToHf32(load(memory, tensor, at)) : load(memory, tensor, at),
          )
        const [left, right] = [valuesOf(a, (m - 1) * aStride + k), valuesOf(b, (k - 1) * bStride + n)]
        for (let row = 0; row < m; row++) {
          for (let col = 0; col < n; col++) {
            let total = accumulate ? load(memory, c, row * cStride + col) : 0
            for (let step = 0; step < k; step++)
              total += left[row * aStride + step] * right[step * bStride + col]
            store(memory, c, row * cStride + col, total)
          }
        }
      }
    }
    this.emitter.work(this.pipeIndex(cost.pipe), 'Mmad', work)
  }

  /** Drains L0C, converting to the type of `dst`: to GM or L1 through FixPipe, or on a coupled core to UB. */
  Fixpipe(dst: Tensor, src: Tensor, shape: FixpipeShape): void {
    this.checkIn('L0C', src, 'Fixpipe')
    this.checkAligned(dst)
    this.checkOptions(dst, shape)
    const path = this.target.costs.path(src.memory, dst.memory)
    const m = wholeNumber(shape.m, 'm', 1)
    const n = wholeNumber(shape.n, 'n', 1)
    const { relu, atomic } = shape
    const srcStride = paddedCols(n, src.elementBytes)
    const dstStride = this.checkStride(dst, shape.dstStride ?? defaultStride(dst, n))
    const work = path.copy(dst.region(n, m, dstStride), src.region(n, m, srcStride))
    work.bypassesCache = shape.l2 === 'bypass'
    if (atomic) path.makeAtomic(work)
    if (this.emitter.computesValues) {
      work.apply = (memory) => {
        for (let row = 0; row < m; row++) {
          for (let col = 0; col < n; col++) {
            const value = load(memory, src, row * srcStride + col)
            store(
              memory,
              dst,
              row * dstStride + col,
              roundTo(dst.dtype, relu ? Math.max(value, 0) : value),
              atomic,
            )
          }
        }
      }
    }
    this.emitter.work(this.pipeIndex(path.pipe), path.name, work)
  }
}
