import { ceilDiv } from '../../arithmetic'
import { Tensor } from '../../program/tensors'
import { roundTo } from '../../values/rounding'
import { wholeNumber } from './core-base'
import { RearrangeCalls } from './rearrange-calls'
import type { Reduction } from './reduce-calls'
import { valueOf, type Scalar } from './scalar-calls'
import { REPEAT_BYTES } from './target'

/** `scratch` needs an element for every 256 bytes of `src`, and may be `src` itself. */
type LibraryReduction = (dst: Tensor, src: Tensor, scratch: Tensor, count: number) => void

/** Routines of the vendor's library. */
export class LibraryCalls extends RearrangeCalls {
  /** One result for `count` elements, handed over by the scalar unit, which waits for it. */
  readonly ReduceSum = this.libraryReduction(this.WholeReduceSum)
  readonly ReduceMax = this.libraryReduction(this.WholeReduceMax)
  readonly ReduceMin = this.libraryReduction(this.WholeReduceMin)

  /** base ** exponent. The vendor does not publish the routine's steps, so it is costed as one slow instruction. */
  Power(dst: Tensor, base: Tensor, exponent: Tensor | Scalar, count: number): void {
    this.checkTensor(base)
    if (exponent instanceof Tensor) this.elementwise('Power', (a, b) => a ** b, count, dst, base, exponent)
    else this.elementwise('Power', (a) => a ** roundTo(base.dtype, valueOf(exponent)), count, dst, base)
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
