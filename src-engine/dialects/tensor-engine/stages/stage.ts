import { ceilDiv } from '../../../arithmetic'
import { DTYPE_BYTES, type Dtype } from '../../../program/dtypes'
import { BLOCK_BYTES, type Core, type Tensor, type TQue } from '../../ascend'

/** One pass over tensors in GM, cut into items that the cores take in turn. */
export interface Stage {
  unit: 'vector' | 'cube'
  items: number
  /** Reserves one core's buffers, and returns what it does for an item. That pauses wherever it yields. */
  open(k: Core): (item: number) => Generator<void, void, void>
}

/** The most repeats of one vector instruction. */
export const MAX_REPEATS = 255
/** Smaller tiles would spend more time on starting instructions than on their data. */
export const MIN_TILE_ELEMENTS = 4096

export const perBlock = (dtype: Dtype): number => BLOCK_BYTES / DTYPE_BYTES[dtype]

/** Splits `index` into one digit for each of `counts`, the last running fastest. */
export function digitsOf(index: number, counts: readonly number[]): number[] {
  const digits = new Array<number>(counts.length)
  for (let at = counts.length - 1, left = index; at >= 0; at--) {
    digits[at] = left % counts[at]
    left = Math.floor(left / counts[at])
  }
  return digits
}

/** The length of the fewest equal pieces of `length` that are at most `longest`. */
export const evenPiece = (length: number, longest: number): number =>
  ceilDiv(length, ceilDiv(length, longest))

/** Two input buffers. Where rows are padded they start as zeros, because instructions run over the padding too. */
export function inputQueue(k: Core, dtype: Dtype, length: number, isPadded: boolean): TQue {
  const queue = k.TQue('VECIN', 2, dtype, length)
  if (!isPadded) return queue
  for (const buffer of [queue.AllocTensor(), queue.AllocTensor()]) {
    k.Duplicate(buffer.as('uint16'), 0, buffer.as('uint16').length)
    queue.FreeTensor(buffer)
  }
  return queue
}

export const COMBINE = { sum: 'Add', mean: 'Add', prod: 'Mul', min: 'Min', max: 'Max' } as const

/** Rows of a tile in UB. */
export interface Rows {
  rows: number
  cols: number
  pitch: number
}

/** The elements from a tile's first to its last. */
export const spanOf = ({ rows, cols, pitch }: Rows): number => (rows - 1) * pitch + cols

/** Combines all rows of a tile into its first, halving their number with each instruction. */
export function foldRows(
  k: Core,
  fold: keyof typeof COMBINE,
  tile: Tensor,
  { rows, cols, pitch }: Rows,
): void {
  for (let left = rows; left > 1; left -= left >> 1) {
    const half = left >> 1
    k[COMBINE[fold]](tile, tile, tile.at((left - half) * pitch), spanOf({ rows: half, cols, pitch }))
  }
}
