import { ceilDiv } from '../../../arithmetic'
import { InputError } from '../../../errors'
import { DTYPE_BYTES, type Dtype } from '../../../program/dtypes'
import { roundTo } from '../../../values/rounding'
import { BLOCK_BYTES, FRACTAL } from '../../ascend'
import {
  checkAxis,
  checkOperand,
  checkShape,
  parseDtype,
  shapeText,
  TeTensor,
  type DtypeName,
  type ElementRule,
  type Shape,
} from '../graph'
import { converted } from './casts'
import { scalarValue, type TeScalar } from './inputs'

const BROADCAST_TYPES: Dtype[] = ['fp16', 'fp32', 'int32']

/** A plain number is fp16, unless `outputDtype` says otherwise. */
export function broadcast(source: TeTensor | TeScalar, shape: Shape, outputDtype?: DtypeName): TeTensor {
  const target = checkShape('broadcast', shape)
  const ownType = typeof source === 'number' ? 'fp16' : source?.dtype
  const dtype = parseDtype(outputDtype ?? ownType)
  if (!BROADCAST_TYPES.includes(dtype))
    throw new InputError(`broadcast does not support ${dtype}. It takes: ${BROADCAST_TYPES.join(', ')}.`)
  if (!(source instanceof TeTensor)) {
    const value = roundTo(dtype, scalarValue('broadcast', source))
    const rule: ElementRule = {
      name: 'broadcast',
      compute: () => value,
      issue: (k, dst, _, count) => k.Duplicate(dst, value, count),
    }
    return new TeTensor(target, dtype, { kind: 'elementwise', rule })
  }
  const from = checkOperand('broadcast', source, BROADCAST_TYPES).shape
  if (from.length !== target.length || from.some((length, axis) => length !== 1 && length !== target[axis])) {
    throw new InputError(
      `broadcast cannot stretch ${shapeText(from)} to ${shapeText(target)}: the ranks must match, and each length must be 1 or the target's.`,
    )
  }
  return converted(new TeTensor(target, source.dtype, { kind: 'broadcast' }, [source]), dtype, 'trunc')
}

export function concat(tensors: TeTensor[], axis: number): TeTensor {
  if (!Array.isArray(tensors) || tensors.length === 0) throw new InputError('concat needs a list of tensors.')
  const [first] = tensors.map((tensor) =>
    checkOperand('concat', tensor, ['int8', 'uint8', 'int16', 'int32', 'fp16', 'fp32']),
  )
  const along = checkAxis('concat', axis, first.shape)
  const shape = first.shape.with(along, 0)
  for (const tensor of tensors) {
    if (tensor.dtype !== first.dtype)
      throw new InputError(`concat needs tensors of one dtype, not ${first.dtype} and ${tensor.dtype}.`)
    if (
      tensor.shape.length !== shape.length ||
      tensor.shape.some((length, at) => at !== along && length !== shape[at])
    ) {
      throw new InputError(
        `concat needs shapes that differ only along axis ${along}, not ${shapeText(first.shape)} and ${shapeText(tensor.shape)}.`,
      )
    }
    const lastBytes = tensor.shape.at(-1)! * DTYPE_BYTES[tensor.dtype]
    if (lastBytes % BLOCK_BYTES !== 0)
      throw new InputError(
        `concat needs last dimensions that span a multiple of ${BLOCK_BYTES} bytes, not ${lastBytes}.`,
      )
    shape[along] += tensor.shape[along]
  }
  return new TeTensor(shape, first.dtype, { kind: 'concat', axis: along }, [...tensors])
}

function layoutChange(kind: 'four2five' | 'five2four', input: TeTensor, shape4D: Shape): TeTensor {
  const call = `compute_${kind}`
  const four = checkShape(call, shape4D)
  if (four.length !== 4) throw new InputError(`${call} needs the shape as NCHW, not ${shapeText(four)}.`)
  const [n, c, h, w] = four
  const five = [n, ceilDiv(c, FRACTAL), h, w, FRACTAL]
  const [from, to] = kind === 'four2five' ? [four, five] : [five, four]
  if (shapeText(checkOperand(call, input, ['fp16']).shape) !== shapeText(from))
    throw new InputError(`${call} needs an input of shape ${shapeText(from)}, not ${shapeText(input.shape)}.`)
  return new TeTensor(to, 'fp16', { kind }, [input])
}

/** NCHW to NC1HWC0. Channels are padded with zeros. */
export const compute_four2five = (input: TeTensor, shape4D: Shape): TeTensor =>
  layoutChange('four2five', input, shape4D)
export const compute_five2four = (input: TeTensor, shape4D: Shape): TeTensor =>
  layoutChange('five2four', input, shape4D)
