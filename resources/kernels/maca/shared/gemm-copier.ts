import type { Lanes, Tensor, Value, Wave } from 'pipescope/maca'
import { inTile, STEP_CHUNKS, type Tiling } from './gemm-tiling'

/** Brings a wave's share of one operand's tile from global memory into registers, and from there into shared memory. */
export class TileCopier {
  private readonly rowsPerLoad: number
  /** The waves of a block take turns, so each wave's loads lie this many rows apart. */
  private readonly strideRows: number
  private readonly loads: number
  private readonly whole: Lanes
  private readonly place: Lanes
  private values: Value[] = []

  /** `from` starts at the tile's first row, and `rowsLeft` rows follow. */
  constructor(
    private readonly k: Wave,
    private readonly tiling: Tiling,
    private readonly from: Tensor,
    private readonly rowsLeft: number,
    private readonly to: Tensor,
    tileRows: number,
  ) {
    this.rowsPerLoad = k.waveSize / STEP_CHUNKS
    this.strideRows = tiling.waves * this.rowsPerLoad
    this.loads = tileRows / this.strideRows
    this.whole = this.lanesWithin(Infinity, Infinity)
    const firstRow = k.waveIdx * this.rowsPerLoad
    this.place = k.lanes((lane) =>
      inTile(tiling, firstRow + Math.floor(lane / STEP_CHUNKS), lane % STEP_CHUNKS),
    )
  }

  fetch(step: number): void {
    const { k, loads, strideRows, rowsLeft } = this
    const { pitchK, tileK, chunk } = this.tiling
    const firstRow = k.waveIdx * this.rowsPerLoad
    const from = this.from.at(firstRow * pitchK + step * tileK)
    const depthLeft = pitchK - step * tileK
    if (depthLeft >= tileK && rowsLeft >= loads * strideRows) {
      this.values = k.loadEach(from, this.whole, chunk, loads, strideRows * pitchK)
      return
    }
    for (let at = 0; at < loads; at++) {
      const lanes = this.lanesWithin(rowsLeft - firstRow - at * strideRows, depthLeft)
      this.values[at] = k.load(from.at(at * strideRows * pitchK), lanes, chunk)
    }
  }

  put(): void {
    this.k.storeEach(this.to, this.place, this.values, this.strideRows * this.tiling.tileK)
  }

  private lanesWithin(rows: number, depth: number): Lanes {
    const { chunk, pitchK } = this.tiling
    return this.k.lanes((lane) => {
      const row = Math.floor(lane / STEP_CHUNKS)
      const at = (lane % STEP_CHUNKS) * chunk
      return row < rows && at < depth ? row * pitchK + at : undefined
    })
  }
}
