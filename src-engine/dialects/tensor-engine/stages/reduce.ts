import { ceilDiv, clamp } from '../../../arithmetic'
import { DTYPE_BYTES } from '../../../program/dtypes'
import { kernelRuntime } from '../../../program/kernel-runtime'
import { REPEAT_BYTES, vectorCores, type Chip, type Core, type Tensor } from '../../ascend'
import type { Fold, TeTensor } from '../graph'
import { Fusion } from './fusion'
import { COMBINE, digitsOf, foldRows, perBlock, type Rows, type Stage } from './stage'
import { stripsOf, type Tile, type View } from './tile-grid'

const IDENTITY = { sum: 0, min: Infinity, max: -Infinity }
const WHOLE_REDUCE = { sum: 'WholeReduceSum', min: 'WholeReduceMin', max: 'WholeReduceMax' } as const
/** Reducing down the rows, narrow tiles leave more of them for the cores to share. */
const DOWNWARD_TILE_COLS = 512

/** An element-wise graph with a reduction at its end: across the columns of its tiles, or down their rows. */
export class Reduction {
  private readonly fusion: Fusion
  private readonly isAcross: boolean
  private readonly shape: Rows
  /** Tiles of the result in one plane, and the tiles that are reduced into each. */
  private readonly tiles: number
  private readonly steps: number

  /** `output` has a stride of 0 on the reduced axes. */
  constructor(
    private readonly chip: Chip,
    private readonly source: TeTensor,
    private readonly fold: Fold,
    private readonly output: View,
    viewOf: (node: TeTensor) => View | undefined,
  ) {
    this.fusion = new Fusion([source], viewOf, [output])
    const { grid } = this.fusion
    this.isAcross = grid.stridesOf(output).col === 0
    const bytes = DTYPE_BYTES[source.dtype]
    this.shape = this.fusion.chooseTile(
      chip,
      [bytes, bytes, bytes],
      this.isAcross ? undefined : DOWNWARD_TILE_COLS,
    )
    const counts = [ceilDiv(grid.rows, this.shape.rows), ceilDiv(grid.cols, this.shape.cols)]
    ;[this.tiles, this.steps] = this.isAcross ? counts : counts.reverse()
  }

  /** The reduced axes have to merge into one of the last two. */
  get isPossible(): boolean {
    const { planes, row, col } = this.fusion.grid.stridesOf(this.output)
    return !planes.includes(0) && (row === 0) !== (col === 0)
  }

  /** Into how many parts to cut each reduction, so that few results still occupy all cores. */
  get usefulParts(): number {
    const idle = Math.floor(vectorCores(this.chip) / (this.fusion.grid.planes * this.tiles))
    return clamp(Math.floor(this.steps / 2), 1, Math.max(1, idle))
  }

  /** `dst` takes the place of the output's tensor, and holds all results for each part. */
  stage(dst: Tensor, parts: number, site: number): Stage {
    const { fusion, shape, steps, isAcross, source } = this
    const counts = [parts, fusion.grid.planes, this.tiles]
    return {
      unit: 'vector',
      items: counts[0] * counts[1] * counts[2],
      open: (k) => {
        const compute = fusion.open(k, shape)
        const accumulator = new Accumulator(k, this.fold, source, shape, isAcross)
        const results = k.TQue('VECOUT', 2, dst.dtype, isAcross ? shape.rows : shape.cols)
        const resultsAt = (tile: Tile): number =>
          fusion.grid.at(this.output, tile).address / this.output.tensor.elementBytes
        return function* (item) {
          const [part, plane, index] = digitsOf(item, counts)
          const tileAt = (step: number): Tile =>
            isAcross ? fusion.tileAt(shape, plane, index, step) : fusion.tileAt(shape, plane, step, index)
          const [from, to] = [part, part + 1].map((edge) => Math.floor((steps * edge) / parts))
          accumulator.clear()
          for (const step of k.range(to - from)) {
            const tile = tileAt(from + step)
            compute(tile, undefined, (valueOf) => {
              kernelRuntime.site = site
              accumulator.add(valueOf(source), tile)
            })
            yield
          }
          kernelRuntime.site = site
          const first = tileAt(0)
          const count = isAcross ? first.rows : first.cols
          const buffer = results.AllocTensor()
          accumulator.finish(buffer, count)
          results.EnQue(buffer)
          k.DataCopyPad(dst.at((part * dst.length) / parts + resultsAt(first)), results.DeQue(), count)
          results.FreeTensor(buffer)
        }
      },
    }
  }
}

/** Running results: one repeat's lanes for each row when reducing across, else one row. */
class Accumulator {
  private readonly lanes: number
  private readonly totals: Tensor

  constructor(
    private readonly k: Core,
    private readonly fold: Fold,
    { dtype }: TeTensor,
    { rows, pitch }: Rows,
    private readonly isAcross: boolean,
  ) {
    this.lanes = Math.min(pitch, REPEAT_BYTES / DTYPE_BYTES[dtype])
    this.totals = k.TBuf('UB', dtype, isAcross ? rows * this.lanes : pitch)
  }

  clear(): void {
    this.k.Duplicate(this.totals, IDENTITY[this.fold], this.totals.length)
  }

  add(values: Tensor, tile: Tile): void {
    const { k, fold, totals, lanes } = this
    if (!this.isAcross) {
      foldRows(k, fold, values, tile)
      return k[COMBINE[fold]](totals, totals, values, tile.cols)
    }
    const block = perBlock(totals.dtype)
    for (const { row, col, mask, repeat, goesDown } of stripsOf(tile, totals.elementBytes)) {
      const own = totals.at(row * lanes)
      const ownStride = goesDown ? lanes / block : 0
      k[COMBINE[fold]](own, values.at(row * tile.pitch + col), own, {
        mask,
        repeat,
        dstRepStride: ownStride,
        src0RepStride: goesDown ? tile.pitch / block : undefined,
        src1RepStride: ownStride,
      })
    }
  }

  finish(dst: Tensor, count: number): void {
    const { k, totals, lanes } = this
    if (this.isAcross)
      k[WHOLE_REDUCE[this.fold]](totals, totals, {
        mask: lanes,
        repeat: count,
        src0RepStride: lanes / perBlock(totals.dtype),
      })
    if (dst.dtype === totals.dtype) k.Copy(dst, totals, count)
    else k.Cast(dst, totals, count)
  }
}
