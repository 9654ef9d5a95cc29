import { ceilDiv, type Core, type Tensor } from 'pipescope/ascend'

/** FP32 elements in one repeat, and in one 32-byte block. */
export const CHUNK = 64
export const BLOCK = 8
export const MAX_ROWS = 248
const MAX_REPEAT = 255

type Operation = 'Add' | 'Sub' | 'Mul' | 'Div' | 'Max'

/** How an operand moves on from row to row and from chunk to chunk, in elements. */
interface Walk {
  tensor: Tensor
  row: number
  chunk: number
  /** One block serves the whole chunk. */
  isSpread?: boolean
}

/** Row-wise and column-wise vector work on FP32 tiles of `rows` by `cols`, whose rows lie `pitch` apart. */
export class Grid {
  rows = 0
  cols = 0

  constructor(
    private readonly k: Core,
    readonly pitch: number,
  ) {}

  /** For a counted call over the whole tile. */
  get count(): number {
    return (this.rows - 1) * this.pitch + this.cols
  }

  /** `spread` holds a block for each row, as `Brcb` writes it. */
  byRow(operation: Operation, dst: Tensor, src: Tensor, spread: Tensor): void {
    this.issue(operation, this.whole(dst), this.whole(src), {
      tensor: spread,
      row: BLOCK,
      chunk: 0,
      isSpread: true,
    })
  }

  byColumn(operation: Operation, dst: Tensor, src: Tensor, vector: Tensor): void {
    this.issue(operation, this.whole(dst), this.whole(src), { tensor: vector, row: 0, chunk: CHUNK })
  }

  /** Folds every row into its chunk of `partials`. */
  foldRows(operation: Operation, partials: Tensor, src: Tensor): void {
    const folded = { tensor: partials, row: CHUNK, chunk: 0 }
    this.issue(operation, folded, this.whole(src), folded)
  }

  /** One value for each row, from its chunk of `partials`. */
  finishRows(operation: Operation, values: Tensor, partials: Tensor): void {
    const { k, rows } = this
    if (operation === 'Max') k.WholeReduceMax(values, partials, { repeat: rows })
    else k.WholeReduceSum(values, partials, { repeat: rows })
  }

  foldColumns(operation: Operation, totals: Tensor, src: Tensor): void {
    const folded = { tensor: totals, row: 0, chunk: CHUNK }
    this.issue(operation, folded, this.whole(src), folded)
  }

  private whole(tensor: Tensor): Walk {
    return { tensor, row: this.pitch, chunk: CHUNK }
  }

  /** Repeats run along rows or along chunks, whichever needs fewer instructions. */
  private issue(operation: Operation, dst: Walk, a: Walk, b: Walk): void {
    const { k, rows, cols } = this
    const one = (row: number, chunk: number, along: 'row' | 'chunk', repeat: number): void => {
      const at = (walk: Walk): Tensor => walk.tensor.at(row * walk.row + chunk * walk.chunk)
      k[operation](at(dst), at(a), at(b), {
        mask: Math.min(CHUNK, cols - chunk * CHUNK),
        repeat,
        dstRepStride: dst[along] / BLOCK,
        src0RepStride: a[along] / BLOCK,
        src1RepStride: b[along] / BLOCK,
        src1BlkStride: b.isSpread ? 0 : 1,
      })
    }
    const fullChunks = Math.floor(cols / CHUNK)
    const alongChunks = rows < fullChunks
    for (let row = 0; alongChunks && row < rows; row++) {
      for (let chunk = 0; chunk < fullChunks; chunk += MAX_REPEAT)
        one(row, chunk, 'chunk', Math.min(MAX_REPEAT, fullChunks - chunk))
    }
    for (let chunk = alongChunks ? fullChunks : 0; chunk < ceilDiv(cols, CHUNK); chunk++)
      one(0, chunk, 'row', rows)
  }
}
