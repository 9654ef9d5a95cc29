import { InputError } from '../../../errors'
import { roundTo } from '../../../values/rounding'
import { checkTensor, shapeText, TeTensor, type ElementRule } from '../graph'
import { inNativeType, type TypeRule } from './casts'
import { scalarValue, type TeScalar } from './inputs'

const ARITHMETIC: TypeRule = { native: ['fp16', 'fp32', 'int32'], viaFp16: ['int8', 'uint8'] }
const BITWISE: TypeRule = { native: ['int16', 'uint16'], viaFp16: [] }
export const FLOATS: TypeRule = { native: ['fp16', 'fp32'], viaFp16: ['int8', 'uint8', 'int32'] }
const HALF_ONLY: TypeRule = { native: ['fp16'], viaFp16: ['int8', 'uint8', 'int32', 'fp32'] }

type Compute = ElementRule['compute']

function operandsOf(call: string, types: TypeRule, tensors: TeTensor[]): TeTensor[] {
  const [first, ...others] = tensors.map((tensor) => checkTensor(call, tensor))
  for (const { dtype, shape } of others) {
    if (dtype !== first.dtype)
      throw new InputError(`${call} needs operands of one dtype, not ${first.dtype} and ${dtype}.`)
    if (shapeText(shape) !== shapeText(first.shape)) {
      throw new InputError(
        `${call} needs operands of one shape, not ${shapeText(first.shape)} and ${shapeText(shape)}. Use broadcast().`,
      )
    }
  }
  const native = new Map([...new Set(tensors)].map((tensor) => [tensor, inNativeType(call, tensor, types)]))
  return tensors.map((tensor) => native.get(tensor)!)
}

export function elementwise(sources: TeTensor[], rule: ElementRule): TeTensor {
  return new TeTensor(sources[0].shape, sources[0].dtype, { kind: 'elementwise', rule }, sources)
}

const unary =
  (
    name: string,
    types: TypeRule,
    instruction: 'Not' | 'Ln' | 'Exp' | 'Abs' | 'Relu' | 'Reciprocal',
    compute: Compute,
  ) =>
  (x: TeTensor): TeTensor =>
    elementwise(operandsOf(name, types, [x]), {
      name,
      compute,
      issue: (k, dst, [src], count) => k[instruction](dst, src, count),
    })

const binary =
  (
    name: string,
    types: TypeRule,
    instruction: 'Add' | 'Sub' | 'Mul' | 'Min' | 'Max' | 'Or' | 'And',
    compute: Compute,
  ) =>
  (lhs: TeTensor, rhs: TeTensor): TeTensor =>
    elementwise(operandsOf(name, types, [lhs, rhs]), {
      name,
      compute,
      issue: (k, dst, [a, b], count) => k[instruction](dst, a, b, count),
    })

const withScalar =
  (name: string, instruction: 'Adds' | 'Muls', compute: Compute) =>
  (x: TeTensor, scalar: TeScalar): TeTensor => {
    const sources = operandsOf(name, FLOATS, [x])
    const value = roundTo(sources[0].dtype, scalarValue(name, scalar))
    return elementwise(sources, {
      name,
      compute: (a) => compute(a, value),
      issue: (k, dst, [src], count) => k[instruction](dst, src, value, count),
    })
  }

/** The hardware's three-operand instructions overwrite their last operand, so it is copied first. */
const ternary =
  (name: string, instruction: 'MulAddDst' | 'FusedMulAdd', compute: Compute, hasRelu = false) =>
  (x: TeTensor, y: TeTensor, z: TeTensor): TeTensor =>
    elementwise(operandsOf(name, FLOATS, [x, y, z]), {
      name,
      compute,
      issue(k, dst, [a, b, c], count) {
        k.Copy(dst, c, count)
        k[instruction](dst, a, b, count)
        if (hasRelu) k.Relu(dst, dst, count)
      },
    })

export const vadd = binary('vadd', ARITHMETIC, 'Add', (a, b) => a + b)
export const vsub = binary('vsub', ARITHMETIC, 'Sub', (a, b) => a - b)
export const vmul = binary('vmul', ARITHMETIC, 'Mul', (a, b) => a * b)
export const vmin = binary('vmin', ARITHMETIC, 'Min', Math.min)
export const vmax = binary('vmax', ARITHMETIC, 'Max', Math.max)
export const vor = binary('vor', BITWISE, 'Or', (a, b) => a | b)
export const vand = binary('vand', BITWISE, 'And', (a, b) => a & b)
export const vnot = unary('vnot', BITWISE, 'Not', (a) => ~a)
export const vadds = withScalar('vadds', 'Adds', (a, scalar) => a + scalar)
export const vmuls = withScalar('vmuls', 'Muls', (a, scalar) => a * scalar)
export const vlog = unary('vlog', HALF_ONLY, 'Ln', Math.log)
export const vexp = unary('vexp', HALF_ONLY, 'Exp', Math.exp)
export const vabs = unary('vabs', HALF_ONLY, 'Abs', Math.abs)
export const vrelu = unary('vrelu', HALF_ONLY, 'Relu', (a) => Math.max(a, 0))
export const vrec = unary('vrec', FLOATS, 'Reciprocal', (a) => 1 / a)
export const vmla = ternary('vmla', 'MulAddDst', (x, y, z) => x * y + z)
export const vmadd = ternary('vmadd', 'FusedMulAdd', (x, y, z) => x * z + y)
export const vmaddrelu = ternary('vmaddrelu', 'FusedMulAdd', (x, y, z) => Math.max(x * z + y, 0), true)

/** lhs * scalar + rhs */
export function vaxpy(lhs: TeTensor, rhs: TeTensor, scalar: TeScalar): TeTensor {
  const sources = operandsOf('vaxpy', FLOATS, [lhs, rhs])
  const value = roundTo(sources[0].dtype, scalarValue('vaxpy', scalar))
  return elementwise(sources, {
    name: 'vaxpy',
    compute: (a, b) => a * value + b,
    issue(k, dst, [a, b], count) {
      k.Copy(dst, b, count)
      k.Axpy(dst, a, value, count)
    },
  })
}
