import { unknownName } from '../../errors'
import { isFloat } from '../../program/dtypes'
import type { Tensor } from '../../program/tensors'
import { roundHalfAway, roundHalfEven, roundTo } from '../../values/rounding'
import { wholeNumber } from './core-base'
import { valueOf, type Scalar } from './scalar-calls'
import type { VectorShape } from './vector-operand'
import { VectorUnit, type ElementFunction } from './vector-unit'

type Binary = (dst: Tensor, src0: Tensor, src1: Tensor, shape: VectorShape) => void
type Unary = (dst: Tensor, src: Tensor, shape: VectorShape) => void
type WithScalar = (dst: Tensor, src: Tensor, scalar: Scalar, shape: VectorShape) => void
type Shift = (dst: Tensor, src: Tensor, bits: number, shape: VectorShape) => void

const ROUNDINGS = {
  rint: roundHalfEven,
  round: roundHalfAway,
  floor: Math.floor,
  ceil: Math.ceil,
  trunc: Math.trunc,
}
export type Rounding = keyof typeof ROUNDINGS

/** The element-wise vector instructions. All operands are in UB. */
export class VectorCalls extends VectorUnit {
  readonly Add = this.binary('Add', (a, b) => a + b)
  readonly Sub = this.binary('Sub', (a, b) => a - b)
  readonly Mul = this.binary('Mul', (a, b) => a * b)
  readonly Div = this.binary('Div', (a, b) => a / b)
  readonly Max = this.binary('Max', (a, b) => Math.max(a, b))
  readonly Min = this.binary('Min', (a, b) => Math.min(a, b))
  readonly And = this.binary('And', (a, b) => a & b)
  readonly Or = this.binary('Or', (a, b) => a | b)
  readonly AddRelu = this.binary('AddRelu', (a, b) => Math.max(a + b, 0))
  /** dst += src0 * src1 */
  readonly MulAddDst = this.binary('MulAddDst', (a, b, old) => a * b + old, true)
  /** dst = src0 * dst + src1 */
  readonly FusedMulAdd = this.binary('FusedMulAdd', (a, b, old) => a * old + b, true)

  readonly Exp = this.unary('Exp', (a) => Math.exp(a))
  readonly Ln = this.unary('Ln', (a) => Math.log(a))
  readonly Abs = this.unary('Abs', (a) => Math.abs(a))
  readonly Relu = this.unary('Relu', (a) => Math.max(a, 0))
  readonly Sqrt = this.unary('Sqrt', (a) => Math.sqrt(a))
  readonly Rsqrt = this.unary('Rsqrt', (a) => 1 / Math.sqrt(a))
  readonly Reciprocal = this.unary('Reciprocal', (a) => 1 / a)
  readonly Not = this.unary('Not', (a) => ~a)
  readonly Copy = this.unary('Copy', (a) => a)

  readonly Adds = this.withScalar('Adds', (a, s) => a + s)
  readonly Muls = this.withScalar('Muls', (a, s) => a * s)
  readonly Maxs = this.withScalar('Maxs', (a, s) => Math.max(a, s))
  readonly Mins = this.withScalar('Mins', (a, s) => Math.min(a, s))
  readonly LeakyRelu = this.withScalar('LeakyRelu', (a, s) => (a < 0 ? a * s : a))
  /** dst += src * scalar */
  readonly Axpy = this.withScalar('Axpy', (a, s, old) => a * s + old, true)

  readonly ShiftLeft = this.shift('ShiftLeft', (a, bits) => a << bits)
  /** Signed types keep their sign. */
  readonly ShiftRight = this.shift('ShiftRight', (a, bits) => Math.floor(a / 2 ** bits))

  Duplicate(dst: Tensor, scalar: Scalar, shape: VectorShape): void {
    this.elementwise('Duplicate', () => valueOf(scalar), shape, dst)
  }

  /** Floats round to nearest even. Integers round as `rounding` says, and saturate. */
  Cast(dst: Tensor, src: Tensor, shape: VectorShape, rounding: Rounding = 'rint'): void {
    if (!Object.hasOwn(ROUNDINGS, rounding)) throw unknownName('rounding', rounding, Object.keys(ROUNDINGS))
    this.checkTensor(src)
    this.elementwise(
      'Cast',
      (a) => (isFloat(dst.dtype) && dst.dtype !== src.dtype ? a : roundTo(dst.dtype, ROUNDINGS[rounding](a))),
      shape,
      dst,
      src,
    )
  }

  private binary(operation: string, compute: ElementFunction, readsDst = false): Binary {
    return (dst, src0, src1, shape) => {
      this.checkTensor(src0)
      this.checkTensor(src1)
      this.elementwise(operation, compute, shape, dst, src0, src1, readsDst)
    }
  }

  private unary(operation: string, compute: ElementFunction): Unary {
    return (dst, src, shape) => {
      this.checkTensor(src)
      this.elementwise(operation, compute, shape, dst, src)
    }
  }

  private shift(operation: string, compute: (value: number, bits: number) => number): Shift {
    return (dst, src, bits, shape) => {
      this.checkTensor(src)
      wholeNumber(bits, 'The number of bits', 0, src.elementBytes * 8 - 1)
      this.elementwise(operation, (a) => compute(a, bits), shape, dst, src)
    }
  }

  /** The scalar is converted to the tensor's type first, as the hardware does. */
  private withScalar(operation: string, compute: ElementFunction, readsDst = false): WithScalar {
    return (dst, src, scalar, shape) => {
      this.checkTensor(src)
      this.elementwise(
        operation,
        (a, _, old) => compute(a, roundTo(src.dtype, valueOf(scalar)), old),
        shape,
        dst,
        src,
        undefined,
        readsDst,
      )
    }
  }
}
