import { REPEAT_BYTES, type Tensor } from '../../ascend'
import { sizeOf, type Shape } from '../graph'
import { digitsOf, type Rows } from './stage'

/** A tensor in GM, seen in the shape of a stage. A stride of 0 marks an axis that is broadcast or reduced. */
export interface View {
  tensor: Tensor
  strides: number[]
}

export interface Tile extends Rows {
  plane: number
  row: number
  col: number
}

/** A stage's shape as planes of rows and columns, once axes that all views walk as one have been merged. */
export class TileGrid {
  readonly planes: number
  readonly rows: number
  readonly cols: number
  private readonly lengths: number[] = []
  private readonly strides: Map<View, number[]>

  constructor(shape: Shape, views: View[]) {
    const { lengths } = this
    const merged = views.map((): number[] => [])
    shape.forEach((length, axis) => {
      if (length === 1) return
      const joins = views.every(({ strides }, view) => merged[view].at(-1) === strides[axis] * length)
      lengths.push(joins ? lengths.pop()! * length : length)
      merged.forEach((strides, view) =>
        strides.splice(strides.length - Number(joins), 1, views[view].strides[axis]),
      )
    })
    // Axes of length 1 fill up the rank. They take a stride of 1, so that they count as neither kind of special axis.
    while (lengths.length < 2) {
      lengths.unshift(1)
      for (const strides of merged) strides.unshift(1)
    }
    this.strides = new Map(views.map((view, at) => [view, merged[at]]))
    this.planes = sizeOf(lengths.slice(0, -2))
    this.rows = lengths.at(-2)!
    this.cols = lengths.at(-1)!
  }

  stridesOf(view: View): { planes: number[]; row: number; col: number } {
    const strides = this.strides.get(view)!
    return { planes: strides.slice(0, -2), row: strides.at(-2)!, col: strides.at(-1)! }
  }

  /** The view from a tile's first element on. */
  at(view: View, { plane, row, col }: Tile): Tensor {
    const strides = this.strides.get(view)!
    const digits = [...digitsOf(plane, this.lengths.slice(0, -2)), row, col]
    return view.tensor.at(digits.reduce((offset, digit, axis) => offset + digit * strides[axis], 0))
  }
}

/** What one vector instruction covers of a tile: its repeats go down the rows, or along one row. */
export interface Strip {
  row: number
  col: number
  mask: number
  repeat: number
  goesDown: boolean
}

/** Covers a tile with as few instructions as possible. */
export function stripsOf({ rows, cols }: Rows, elementBytes: number): Strip[] {
  const lanes = REPEAT_BYTES / elementBytes
  const whole = Math.floor(cols / lanes)
  const down = (col: number): Strip => ({
    row: 0,
    col,
    mask: Math.min(lanes, cols - col),
    repeat: rows,
    goesDown: true,
  })
  const strips =
    whole <= rows
      ? Array.from({ length: whole }, (_, strip) => down(strip * lanes))
      : Array.from({ length: rows }, (_, row) => ({
          row,
          col: 0,
          mask: lanes,
          repeat: whole,
          goesDown: false,
        }))
  return cols % lanes === 0 ? strips : [...strips, down(whole * lanes)]
}
