import { ceilDiv } from '../../arithmetic'
import { InputError, unknownName } from '../../errors'
import type { Work } from '../../program/instruction'
import type { Region } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { roundTo } from '../../values/rounding'
import { load, store } from './copy-calls'
import { wholeNumber } from './core-base'
import { ReduceCalls } from './reduce-calls'
import { valueOf, type Scalar } from './scalar-calls'
import { Repeats, VectorOperand } from './vector-operand'

const COMPARISONS = {
  lt: (a: number, b: number) => a < b,
  le: (a: number, b: number) => a <= b,
  gt: (a: number, b: number) => a > b,
  ge: (a: number, b: number) => a >= b,
  eq: (a: number, b: number) => a === b,
  ne: (a: number, b: number) => a !== b,
}
export type Comparison = keyof typeof COMPARISONS

const BITS_PER_BYTE = 8

/** Comparisons, and choices by their result. A mask is a uint8 tensor with a bit for each element, lowest first. */
export class SelectCalls extends ReduceCalls {
  Compare(mask: Tensor, src0: Tensor, src1: Tensor | Scalar, comparison: Comparison, count: number): void {
    if (!Object.hasOwn(COMPARISONS, comparison))
      throw unknownName('comparison', comparison, Object.keys(COMPARISONS))
    const operation = src1 instanceof Tensor ? 'Compare' : 'CompareScalar'
    const write = this.maskRegion(operation, mask, count)
    const work = this.maskWork(operation, count, undefined, src0, src1)
    if (!work) return
    work.write = write
    if (!this.emitter.computesValues) return
    work.apply = (memory) => {
      const bytes = new Uint8Array(write.bytes)
      for (let at = 0; at < count; at++) {
        const other = src1 instanceof Tensor ? load(memory, src1, at) : roundTo(src0.dtype, valueOf(src1))
        if (COMPARISONS[comparison](load(memory, src0, at), other))
          bytes[Math.floor(at / BITS_PER_BYTE)] |= 1 << (at % BITS_PER_BYTE)
      }
      memory.bytes(mask.space).set(bytes, mask.address)
    }
  }

  /** Takes `src0` where the mask's bit is set, and `src1` elsewhere. */
  Select(dst: Tensor, mask: Tensor, src0: Tensor, src1: Tensor | Scalar, count: number): void {
    const read = this.maskRegion('Select', mask, count)
    const work = this.maskWork('Select', count, dst, src0, src1)
    if (!work) return
    work.read3 = read
    if (!this.emitter.computesValues) return
    work.apply = (memory) => {
      for (let at = 0; at < count; at++) {
        const isSet = (load(memory, mask, Math.floor(at / BITS_PER_BYTE)) >> (at % BITS_PER_BYTE)) & 1
        const chosen = isSet ? src0 : src1
        store(memory, dst, at, chosen instanceof Tensor ? load(memory, chosen, at) : valueOf(chosen))
      }
    }
  }

  private maskRegion(operation: string, mask: Tensor, count: number): Region {
    this.checkIn('UB', mask, operation)
    if (mask.dtype !== 'uint8') throw new InputError(`${operation} needs a uint8 mask, not ${mask.dtype}.`)
    return mask.region(ceilDiv(wholeNumber(count, 'The element count'), BITS_PER_BYTE))
  }

  private maskWork(
    operation: string,
    count: number,
    dst: Tensor | undefined,
    src0: Tensor,
    src1: Tensor | Scalar,
  ): Work | undefined {
    this.checkTensor(src0)
    const repeats = new Repeats(count, src0.elementBytes)
    const operand = (tensor: Tensor | Scalar | undefined): VectorOperand | undefined => {
      if (!(tensor instanceof Tensor)) return undefined
      this.checkIn('UB', tensor, operation)
      if (tensor.dtype !== src0.dtype)
        throw new InputError(`${operation} needs operands of one type, not ${src0.dtype}, ${tensor.dtype}.`)
      return new VectorOperand(tensor, repeats)
    }
    if (count === 0) return undefined
    return this.vectorWork(operation, src0.dtype, repeats, operand(dst), operand(src0), operand(src1))
  }
}
