import { InputError } from '../../../errors'
import type { Dtype } from '../../../program/dtypes'
import type { TensorDeclaration } from '../../../program/memory'
import {
  checkShape,
  checkTensor,
  parseDtype,
  shapeText,
  sizeOf,
  TeTensor,
  type DtypeName,
  type Shape,
} from '../graph'

export interface Constant {
  value: number
  dtype: Dtype
}
export type TeScalar = number | Constant

/** An input. `fill` gives its elements under --check, in place of noise. */
export function placeholder(
  shape: Shape,
  name: string,
  dtype: DtypeName = 'fp16',
  fill?: TensorDeclaration['fill'],
): TeTensor {
  if (typeof name !== 'string' || name === '') throw new InputError('A placeholder needs a name.')
  return new TeTensor(checkShape('placeholder', shape), parseDtype(dtype), {
    kind: 'placeholder',
    name,
    fill,
  })
}

export function constant(value: number, dtype: DtypeName = 'fp16'): Constant {
  return { value: scalarValue('constant', value), dtype: parseDtype(dtype) }
}

export function scalarValue(call: string, scalar: TeScalar): number {
  const value = typeof scalar === 'number' ? scalar : scalar?.value
  if (typeof value === 'number') return value
  throw new InputError(`${call} needs a number or a constant() as its scalar.`)
}

/** Ends an operator: the tensor goes to GM, and the result is the next operator's input, in any shape of its size. */
export function materialize(tensor: TeTensor, shape?: Shape): TeTensor {
  const oldShape = checkTensor('materialize', tensor).shape
  const newShape = checkShape('materialize', shape ?? oldShape)
  if (sizeOf(newShape) !== sizeOf(oldShape))
    throw new InputError(`materialize cannot reshape ${shapeText(oldShape)} to ${shapeText(newShape)}.`)
  return new TeTensor(newShape, tensor.dtype, { kind: 'materialize' }, [tensor])
}
