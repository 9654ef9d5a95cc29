import { alignUp, ceilDiv } from '../../arithmetic'
import { Tensor } from '../../program/tensors'
import { wholeNumber } from './core-base'
import { RearrangeCalls } from './rearrange-calls'
import type { Reduction } from './reduce-calls'
import type { Scalar } from './scalar-calls'
import { BLOCK_BYTES, REPEAT_BYTES } from './target'

/** `scratch` needs an element for every 256 bytes of `src`, and may be `src` itself. */
type LibraryReduction = (dst: Tensor, src: Tensor, scratch: Tensor, count: number) => void

/** The length of the scratch tensor of `Power`: two working copies and a mask. */
export const powerScratchLength = (count: number): number =>
  2 * alignUp(count, BLOCK_BYTES) + alignUp(ceilDiv(count, 32), BLOCK_BYTES)

/** Routines of several instructions, as the vendor's library offers them. */
export class LibraryCalls extends RearrangeCalls {
  /** One result for `count` elements, handed over by the scalar unit, which waits for it. */
  readonly ReduceSum = this.libraryReduction(this.WholeReduceSum)
  readonly ReduceMax = this.libraryReduction(this.WholeReduceMax)
  readonly ReduceMin = this.libraryReduction(this.WholeReduceMin)

  /** base ** exponent in fp32, with the special cases of IEEE pow for finite operands. `dst` must not be an operand. */
  Power(dst: Tensor, base: Tensor, exponent: Tensor | Scalar, scratch: Tensor, count: number): void {
    const pitch = alignUp(wholeNumber(count, 'The element count', 1), BLOCK_BYTES)
    this.checkTensor(scratch)
    const [work, mask] = [scratch, scratch.at(2 * pitch).as('uint8')]
    const powers = exponent instanceof Tensor ? exponent : scratch.at(pitch)
    this.withOneMask(() => {
      if (!(exponent instanceof Tensor)) this.Duplicate(powers, exponent, count)
      // The sign of the result for a negative base: 1 for an even exponent, -1 for an odd one, else NaN.
      this.Muls(work, powers, 0.5, count)
      this.Cast(dst, work, count, 'floor')
      this.Sub(work, work, dst, count)
      this.Muls(work, work, -4, count)
      this.Adds(work, work, 1, count)
      this.Cast(dst, powers, count, 'floor')
      this.Compare(mask, dst, powers, 'eq', count)
      this.Select(work, mask, work, NaN, count)
      this.Compare(mask, base, 0, 'lt', count)
      this.Select(work, mask, work, 1, count)

      this.Abs(dst, base, count)
      this.Ln(dst, dst, count)
      this.Mul(dst, dst, powers, count)
      this.Exp(dst, dst, count)
      this.Mul(dst, dst, work, count)

      this.Compare(mask, powers, 0, 'ne', count)
      this.Select(dst, mask, dst, 1, count)
      this.Compare(mask, base, 1, 'ne', count)
      this.Select(dst, mask, dst, 1, count)
    })
  }

  private libraryReduction(wholeReduce: Reduction): LibraryReduction {
    return (dst, src, scratch, count) => {
      let left = wholeNumber(count, 'The element count', 1)
      let from = src
      do {
        wholeReduce(scratch, from, left)
        left = ceilDiv(left * src.elementBytes, REPEAT_BYTES)
        from = scratch
      } while (left > 1)
      this.handOver('V_S')
      this.SetValue(dst, 0, this.GetValue(scratch))
      this.handOver('S_V')
      this.handOver('S_MTE3')
    }
  }
}
