import {
  DTYPE_BYTES,
  powerScratchLength,
  REPEAT_BYTES,
  type Core,
  type Dtype,
  type Tensor,
} from 'pipescope/ascend'

/** The most results that `finish` takes at once. */
export const MAX_RESULTS = 64
/** Above this, the power of a large fp16 difference can overflow even fp32. */
const LARGEST_UNSCALED_P = 6

const needsPower = (p: number): boolean => ![0, 1, 2, Infinity].includes(p)
/** A maximum cannot overflow, so only sums are widened. */
const sumTypeOf = (p: number, dtype: Dtype): Dtype => (p === Infinity ? dtype : 'fp32')

/** The UB that a Norm takes for each element of its rows: a wide copy, the powers and their scratch, a mask. */
export function normBytesPerElement(p: number, dtype: Dtype): number {
  const wideBytes = sumTypeOf(p, dtype) === dtype ? 0 : DTYPE_BYTES.fp32
  return wideBytes + (needsPower(p) ? 3 * DTYPE_BYTES.fp32 : 0) + (needsPower(p) || p === 0 ? 1 / 8 : 0)
}

/** The arithmetic of one p-norm, in three steps: `fold` a stretch of two rows, `merge` stretches, `finish`. */
export class Norm {
  readonly sumType: Dtype
  private readonly isScaled: boolean
  private readonly wide: Tensor | undefined
  private readonly powers: Tensor
  private readonly scratch: Tensor
  private readonly mask: Tensor

  constructor(
    private readonly k: Core,
    private readonly p: number,
    dtype: Dtype,
    length: number,
    private readonly usesLibrary: boolean,
  ) {
    const powerLength = needsPower(p) ? Math.max(length, MAX_RESULTS) : 0
    this.sumType = sumTypeOf(p, dtype)
    this.isScaled = needsPower(p) && p > LARGEST_UNSCALED_P
    this.wide = this.sumType === dtype ? undefined : k.TBuf('UB', 'fp32', length)
    this.powers = k.TBuf('UB', 'fp32', powerLength)
    this.scratch = k.TBuf('UB', 'fp32', powerScratchLength(powerLength))
    this.mask = k.TBuf('UB', 'uint8', p === 0 ? Math.ceil(length / 8) : 0)
  }

  /** Leaves one partial result in `dst`, and overwrites `rowJ`. */
  fold(dst: Tensor, rowI: Tensor, rowJ: Tensor, count: number): void {
    const { k, p, wide } = this
    k.Sub(rowJ, rowJ, rowI, count)
    if (p === 1 || p === Infinity || needsPower(p)) k.Abs(rowJ, rowJ, count)
    if (wide) k.Cast(wide, rowJ, count)
    const terms = wide ?? rowJ
    if (this.isScaled) return this.scaledNorm(dst, terms, count)
    if (p === 2) k.Mul(terms, terms, terms, count)
    if (p === 0) {
      k.Compare(this.mask, terms, 0, 'eq', count)
      k.Select(terms, this.mask, terms, 1, count)
    }
    if (needsPower(p)) k.Power(this.powers, terms, p, this.scratch, count)
    this.reduce(dst, needsPower(p) ? this.powers : terms, count)
  }

  merge(dst: Tensor, partials: Tensor, count: number): void {
    if (this.isScaled) this.scaledNorm(dst, partials, count)
    else this.reduce(dst, partials, count)
  }

  /** Takes the roots of a batch of results, and narrows them to the type of `dst`. */
  finish(dst: Tensor, sums: Tensor, count: number): void {
    const { k, p } = this
    const hasRoot = needsPower(p) && !this.isScaled
    if (p === 2) k.Sqrt(sums, sums, count)
    if (hasRoot) k.Power(this.powers, sums, 1 / p, this.scratch, count)
    const results = hasRoot ? this.powers : sums
    if (dst.dtype === results.dtype) k.Copy(dst, results, count)
    else k.Cast(dst, results, count)
  }

  private reduce(dst: Tensor, terms: Tensor, count: number): void {
    const { k } = this
    const isMax = this.p === Infinity
    if (this.usesLibrary) return k[isMax ? 'ReduceMax' : 'ReduceSum'](dst, terms, terms, count)
    const perRepeat = REPEAT_BYTES / terms.elementBytes
    let left = count
    for (; left > perRepeat; left = Math.ceil(left / (perRepeat / 8)))
      k[isMax ? 'BlockReduceMax' : 'BlockReduceSum'](terms, terms, left)
    k[isMax ? 'WholeReduceMax' : 'WholeReduceSum'](dst, terms, left)
  }

  /** The whole norm, root included, of terms that are first divided by their largest. */
  private scaledNorm(dst: Tensor, terms: Tensor, count: number): void {
    const { k, p, powers, scratch } = this
    k.ReduceMax(powers, terms, scratch, count)
    const largest = k.GetValue(powers)
    const inverse = k.Scalar((value) => (value > 0 ? 1 / value : 0), [largest], 2)
    k.Muls(terms, terms, inverse, count)
    k.Mins(terms, terms, 1, count)
    k.Power(powers, terms, p, scratch, count)
    this.reduce(terms, powers, count)
    k.Power(powers, terms, 1 / p, scratch, 1)
    k.Muls(powers, powers, largest, 1)
    k.WholeReduceSum(dst, powers, 1)
  }
}
