import { InputError } from '../../errors'
import type { Tensor } from '../../program/tensors'
import { roundTo } from '../../values/rounding'
import { load, store } from './copy-calls'
import { wholeNumber } from './core-base'
import { BLOCK_BYTES, REPEAT_BYTES } from './target'
import { VectorCalls } from './vector-calls'
import { Repeats, VectorOperand, type VectorShape } from './vector-operand'
import { stridesOf } from './vector-unit'

type Combine = (a: number, b: number) => number
/** `dstRepStride` counts the results of one repeat, not blocks. */
export type Reduction = (dst: Tensor, src: Tensor, shape: VectorShape) => void

const add: Combine = (a, b) => a + b

/** Vector instructions that change the number of elements. */
export class ReduceCalls extends VectorCalls {
  /** One result for each repeat. */
  readonly WholeReduceSum = this.reduction('WholeReduceSum', add, REPEAT_BYTES)
  readonly WholeReduceMax = this.reduction('WholeReduceMax', Math.max, REPEAT_BYTES)
  readonly WholeReduceMin = this.reduction('WholeReduceMin', Math.min, REPEAT_BYTES)
  /** One result for each 32-byte block. */
  readonly BlockReduceSum = this.reduction('BlockReduceSum', add, BLOCK_BYTES)
  readonly BlockReduceMax = this.reduction('BlockReduceMax', Math.max, BLOCK_BYTES)
  readonly BlockReduceMin = this.reduction('BlockReduceMin', Math.min, BLOCK_BYTES)
  /** One result for each two neighbours. */
  readonly PairReduceSum = this.reduction('PairReduceSum', add)

  /** Fills one 32-byte block of `dst` with each of `count` elements of `src`. */
  Brcb(dst: Tensor, src: Tensor, count: number): void {
    this.checkIn('UB', dst, 'Brcb')
    this.checkIn('UB', src, 'Brcb')
    const perBlock = BLOCK_BYTES / dst.elementBytes
    const repeats = new Repeats(wholeNumber(count, 'The element count', 1) * perBlock, dst.elementBytes)
    const work = this.vectorWork('Brcb', dst.dtype, repeats, new VectorOperand(dst, repeats))
    work.read = src.region(count)
    if (!this.emitter.computesValues) return
    work.apply = (memory) => {
      for (let at = 0; at < repeats.elements; at++)
        store(memory, dst, at, load(memory, src, Math.floor(at / perBlock)))
    }
  }

  /** Without `groupBytes`, a group is a pair. */
  private reduction(operation: string, combine: Combine, groupBytes?: number): Reduction {
    return (dst, src, shape) => {
      this.checkIn('UB', src, operation)
      this.checkTensor(dst)
      if (dst.memory !== 'UB' || dst.dtype !== src.dtype)
        throw new InputError(`${operation} writes ${src.dtype} to UB, not ${dst.dtype} to ${dst.memory}.`)
      const repeats = new Repeats(shape, src.elementBytes)
      if (repeats.elements === 0) return
      const strides = stridesOf(shape)
      const source = new VectorOperand(src, repeats, strides.src0BlkStride, strides.src0RepStride)
      const groupLength = groupBytes ? groupBytes / src.elementBytes : 2
      const dstStride =
        wholeNumber(strides.dstRepStride ?? 1, 'A repeat stride') * (repeats.perRepeat / groupLength)
      const write =
        typeof shape === 'object'
          ? dst.region(Math.ceil(repeats.mask / groupLength), repeats.repeat, dstStride)
          : dst.region(Math.ceil(shape / groupLength))
      const work = this.vectorWork(operation, src.dtype, repeats, undefined, source)
      work.write = write
      if (!this.emitter.computesValues) return
      work.apply = (memory) => {
        // A tree of pairs, rounded at every level.
        const reduce = (repeat: number, from: number, length: number, active: number): number => {
          if (length === 1) return source.read(memory, repeat, from)
          const left = reduce(repeat, from, length / 2, active)
          return from + length / 2 >= active
            ? left
            : roundTo(src.dtype, combine(left, reduce(repeat, from + length / 2, length / 2, active)))
        }
        for (let repeat = 0; repeat < repeats.repeat; repeat++) {
          const active = repeats.activeIn(repeat)
          const results = Array.from({ length: Math.ceil(active / groupLength) }, (_, group) =>
            reduce(repeat, group * groupLength, groupLength, active),
          )
          results.forEach((result, group) => store(memory, dst, repeat * dstStride + group, result))
        }
      }
    }
  }
}
