import { DTYPE_BYTES, REPEAT_BYTES, type Core, type Dtype, type Tensor } from 'pipescope/ascend'

/** Above this, the power of a large fp16 difference can overflow even fp32. */
const LARGEST_UNSCALED_P = 6
/** A bit of mask, which is also enough for the library's reduction. */
const SCRATCH_BYTES_PER_ELEMENT = 1 / 8

const needsPower = (p: number): boolean => ![0, 1, 2, Infinity].includes(p)
/** A maximum cannot overflow, so only sums are widened. */
const sumTypeOf = (p: number, dtype: Dtype): Dtype => (p === Infinity ? dtype : 'fp32')

/** The UB that a Norm takes for each element of its rows. */
export function normBytesPerElement(p: number, dtype: Dtype): number {
  const wideBytes = sumTypeOf(p, dtype) === dtype ? 0 : DTYPE_BYTES.fp32
  return wideBytes + (p === 0 || needsPower(p) ? SCRATCH_BYTES_PER_ELEMENT : 0)
}

/** The arithmetic of one p-norm, in three steps: `fold` a stretch of two rows, `merge` stretches, `finish`. */
export class Norm {
  readonly sumType: Dtype
  private readonly isScaled: boolean
  private readonly wide: Tensor | undefined
  private readonly scratch: Tensor

  constructor(
    private readonly k: Core,
    private readonly p: number,
    dtype: Dtype,
    length: number,
    private readonly usesLibrary: boolean,
  ) {
    this.sumType = sumTypeOf(p, dtype)
    this.isScaled = needsPower(p) && p > LARGEST_UNSCALED_P
    this.wide = this.sumType === dtype ? undefined : k.TBuf('UB', 'fp32', length)
    this.scratch = k.TBuf(
      'UB',
      'uint8',
      p === 0 || needsPower(p) ? Math.ceil(length * SCRATCH_BYTES_PER_ELEMENT) : 0,
    )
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
      k.Compare(this.scratch, terms, 0, 'eq', count)
      k.Select(terms, this.scratch, terms, 1, count)
    }
    if (needsPower(p)) k.Power(terms, terms, p, count)
    this.reduce(dst, terms, count)
  }

  merge(dst: Tensor, partials: Tensor, count: number): void {
    if (this.isScaled) this.scaledNorm(dst, partials, count)
    else this.reduce(dst, partials, count)
  }

  /** Takes the roots of a batch of results, and narrows them to the type of `dst`. */
  finish(dst: Tensor, sums: Tensor, count: number): void {
    const { k, p } = this
    if (p === 2) k.Sqrt(sums, sums, count)
    if (needsPower(p) && !this.isScaled) k.Power(sums, sums, 1 / p, count)
    if (dst.dtype === sums.dtype) k.Copy(dst, sums, count)
    else k.Cast(dst, sums, count)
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
    const { k, p } = this
    const scratch = this.scratch.as('fp32')
    k.ReduceMax(scratch, terms, scratch, count)
    const largest = k.GetValue(scratch)
    const inverse = k.Scalar((value) => (value > 0 ? 1 / value : 0), [largest], 2)
    k.Muls(terms, terms, inverse, count)
    k.Mins(terms, terms, 1, count)
    k.Power(terms, terms, p, count)
    this.reduce(terms, terms, count)
    k.Power(terms, terms, 1 / p, 1)
    k.Muls(terms, terms, largest, 1)
    k.WholeReduceSum(dst, terms, 1)
  }
}
