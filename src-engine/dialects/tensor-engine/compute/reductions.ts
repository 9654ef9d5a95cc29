import { InputError } from '../../../errors'
import { roundTo } from '../../../values/rounding'
import { checkAxis, checkOperand, TeTensor, type Fold, type SegmentFold } from '../graph'
import { inNativeType } from './casts'
import { FLOATS } from './elementwise'
import { scalarValue, type TeScalar } from './inputs'

/** The schedule keeps a list for each segment. */
const MAX_SEGMENTS = 1 << 22

const reduction =
  (call: string, fold: Fold) =>
  (x: TeTensor, axis: number | number[]): TeTensor => {
    const source = inNativeType(call, x, FLOATS)
    const axes = [...new Set([axis].flat().map((each) => checkAxis(call, each, x.shape)))].sort(
      (a, b) => a - b,
    )
    if (axes.length === 0) throw new InputError(`${call} needs at least one axis.`)
    const shape = x.shape.filter((_, each) => !axes.includes(each))
    return new TeTensor(shape, source.dtype, { kind: 'reduce', fold, axes }, [source])
  }

export const sum = reduction('sum', 'sum')
export const reduce_min = reduction('reduce_min', 'min')
export const reduce_max = reduction('reduce_max', 'max')

/** Rows with a negative id are dropped, and an empty segment takes `initValue`. */
const segmentation =
  (fold: SegmentFold) =>
  (
    tensor: TeTensor,
    segmentIds: ArrayLike<number>,
    numSegments: number,
    initValue: TeScalar = 0,
  ): TeTensor => {
    const call = `unsorted_segment_${fold}`
    const { shape, dtype } = checkOperand(call, tensor, ['fp16', 'fp32', 'int32'])
    if (shape.length === 0 || segmentIds?.length !== shape[0])
      throw new InputError(`${call} needs a list of ${shape[0] ?? 0} segment ids, one for each row.`)
    if (!Number.isInteger(numSegments) || numSegments < 1 || numSegments > MAX_SEGMENTS)
      throw new InputError(`${call} needs from 1 to ${MAX_SEGMENTS} segments, not ${numSegments}.`)
    const members = Array.from({ length: numSegments }, (): number[] => [])
    Array.from(segmentIds).forEach((id, row) => {
      if (!Number.isInteger(id) || id >= numSegments)
        throw new InputError(
          `${call}: segment id ${id} must be a whole number below num_segments, ${numSegments}.`,
        )
      members[id]?.push(row)
    })
    return new TeTensor(
      [numSegments, ...shape.slice(1)],
      dtype,
      { kind: 'segment', fold, members, initValue: roundTo(dtype, scalarValue(call, initValue)) },
      [tensor],
    )
  }

export const unsorted_segment_sum = segmentation('sum')
export const unsorted_segment_mean = segmentation('mean')
export const unsorted_segment_prod = segmentation('prod')
export const unsorted_segment_min = segmentation('min')
export const unsorted_segment_max = segmentation('max')
