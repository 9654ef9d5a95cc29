import { InputError } from '../../../errors'
import { isFloat, type Dtype } from '../../../program/dtypes'
import { roundHalfEven, roundTo } from '../../../values/rounding'
import { checkOperand, checkTensor, parseDtype, TeTensor, type DtypeName } from '../graph'

const ROUNDINGS = { rint: roundHalfEven, floor: Math.floor, ceil: Math.ceil, trunc: Math.trunc }
type Rounding = keyof typeof ROUNDINGS

const CASTS: Partial<Record<Dtype, Dtype[]>> = {
  fp32: ['fp16', 'int8', 'uint8'],
  fp16: ['fp32', 'int8', 'uint8', 'int32'],
  int8: ['fp16', 'uint8'],
  int32: ['fp16', 'int8', 'uint8'],
}

/** One pass of the vector unit, or none if the tensor has that type already. */
export function converted(
  tensor: TeTensor,
  dtype: Dtype,
  rounding: Rounding = 'rint',
  warning?: string,
): TeTensor {
  if (tensor.dtype === dtype) return tensor
  return new TeTensor(
    tensor.shape,
    dtype,
    {
      kind: 'elementwise',
      warning,
      rule: {
        name: 'cast_to',
        compute: (value) => (isFloat(dtype) ? value : roundTo(dtype, ROUNDINGS[rounding](value))),
        issue: (k, dst, [src], count) => k.Cast(dst, src, count, rounding),
      },
    },
    [tensor],
  )
}

/** The types that a call computes in, and those that it first turns into fp16. */
export interface TypeRule {
  native: Dtype[]
  viaFp16: Dtype[]
}

export function inNativeType(call: string, tensor: TeTensor, { native, viaFp16 }: TypeRule): TeTensor {
  const { dtype } = checkOperand(call, tensor, [...native, ...viaFp16])
  if (native.includes(dtype)) return tensor
  const loss = dtype === 'fp32' || dtype === 'int32' ? ', which loses precision and range' : ''
  return converted(tensor, 'fp16', 'rint', `${call} converts its ${dtype} input to fp16${loss}.`)
}

const rounder =
  (call: string, rounding: Rounding) =>
  (x: TeTensor): TeTensor =>
    converted(inNativeType(call, x, { native: ['fp16'], viaFp16: ['fp32'] }), 'int32', rounding)

export const ceil = rounder('ceil', 'ceil')
export const floor = rounder('floor', 'floor')
/** Ties go to the even neighbour. */
export const round = rounder('round', 'rint')

/** Integers saturate, and fractions are cut off. With `f1628IntegerFlag`, the values are taken to be whole already. */
export function cast_to(data: TeTensor, dtypeName: DtypeName, f1628IntegerFlag = false): TeTensor {
  const [from, to] = [checkTensor('cast_to', data).dtype, parseDtype(dtypeName)]
  checkOperand('cast_to', data, [from])
  if (!CASTS[from]?.includes(to)) {
    throw new InputError(
      `cast_to cannot convert ${from} to ${to}. From ${from} it converts to: ${CASTS[from]?.join(', ') ?? 'nothing'}.`,
    )
  }
  return converted(converted(data, 'fp16'), to, f1628IntegerFlag && to !== 'int32' ? 'rint' : 'trunc')
}
