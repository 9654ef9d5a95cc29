import { clamp } from '../arithmetic'
import { DTYPE_BYTES, isFloat, type Dtype } from '../program/dtypes'

const BF16_FRACTION_BITS = 7
const BF16_MIN_EXPONENT = -126

export function roundHalfEven(value: number): number {
  const rounded = Math.round(value)
  return Math.abs(value % 1) === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded
}

export const roundHalfAway = (value: number): number => Math.sign(value) * Math.round(Math.abs(value))

function roundToBf16(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value
  const exponent = Math.max(Math.floor(Math.log2(Math.abs(value))), BF16_MIN_EXPONENT)
  const step = 2 ** (exponent - BF16_FRACTION_BITS)
  return Math.fround(roundHalfEven(value / step) * step)
}

export function integerRange(dtype: Dtype): [number, number] {
  const bits = DTYPE_BYTES[dtype] * 8
  return dtype.startsWith('u') ? [0, 2 ** bits - 1] : [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1]
}

/** The nearest value that the dtype holds, ties to even. Floats overflow to infinity; integers saturate. */
export function roundTo(dtype: Dtype, value: number): number {
  if (!isFloat(dtype)) return Number.isNaN(value) ? 0 : clamp(roundHalfEven(value), ...integerRange(dtype))
  return dtype === 'fp32' ? Math.fround(value) : dtype === 'fp16' ? Math.f16round(value) : roundToBf16(value)
}
