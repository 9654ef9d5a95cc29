import { alignUp, BLOCK_BYTES, ceilDiv, DTYPE_BYTES, FRACTAL, isCoupled, memoryBytes } from 'pipescope/ascend'
import type { Chip, CopyOptions, Core, Dtype, Tensor, TQue } from 'pipescope/ascend'
import { stepCyclesOf } from './library'

/** How one side of a product reaches L1 a panel of K at a time, and L0 a step of K at a time. */
export interface Feed {
  fetch(panel: Tensor, from: number, length: number): void
  load(tile: Tensor, panel: Tensor, at: number, length: number): void
}

export interface Tiling {
  dtype: Dtype
  resultType: Dtype
  tileM: number
  tileN: number
  panelK: number
  /** Where a panel is not simply its side of the tile by `panelK`. */
  aPanelLength?: number
  bPanelLength?: number
  /** 2, unless only one pair of panels fits in L1. */
  panelBuffers?: number
  hf32?: boolean
}

export interface Product extends CopyOptions {
  m: number
  n: number
  depth: number
  out: Tensor
  outStride: number
}

/** A stretch of a row-major matrix. */
export interface MatrixPart {
  tensor: Tensor
  stride: number
  /** How many rows of A, or columns of B, the tile takes. */
  size: number
  /** K runs along its rows. */
  isKInner: boolean
  /** It lies in GM in fractals already. */
  isFractal?: boolean
}

const MAX_STEP_BYTES = 512
/** A shorter walk along K is never sampled, since skipping would hide how much of L2 a tile needs. */
const MAX_WHOLE_PANELS = 48

/** The depth of one Mmad: as much as two buffers in L0A and L0B allow. */
export function stepOf(chip: Chip, dtype: Dtype, tileM: number, tileN: number): number {
  const bytes = Math.min(
    memoryBytes(chip, 'L0A') / 2 / tileM,
    memoryBytes(chip, 'L0B') / 2 / tileN,
    MAX_STEP_BYTES,
  )
  return 2 ** Math.floor(Math.log2(bytes)) / DTYPE_BYTES[dtype]
}

/** GM to L1 to L0 to the cube and out again, with two buffers wherever they fit. */
export class CubePipeline {
  private readonly panels: TQue[]
  private readonly tiles: TQue[]
  private readonly sums: TQue
  private readonly staging: TQue | undefined
  private readonly stepK: number
  private readonly stepCycles: number

  constructor(
    private readonly k: Core,
    chip: Chip,
    private readonly tiling: Tiling,
  ) {
    const { dtype, resultType, tileM, tileN, panelK, panelBuffers = 2 } = tiling
    this.stepK = stepOf(chip, dtype, tileM, tileN)
    this.stepCycles = stepCyclesOf(chip)
    this.panels = [
      k.TQue('A1', panelBuffers, dtype, tiling.aPanelLength ?? tileM * panelK),
      k.TQue('B1', panelBuffers, dtype, tiling.bPanelLength ?? tileN * panelK),
    ]
    this.tiles = [k.TQue('A2', 2, dtype, tileM * this.stepK), k.TQue('B2', 2, dtype, tileN * this.stepK)]
    const sumBuffers = 8 * tileM * tileN <= memoryBytes(chip, 'L0C') ? 2 : 1
    this.sums = k.TQue('CO1', sumBuffers, dtype === 'int8' ? 'int32' : 'fp32', tileM * tileN)
    const stagingBuffers = 2 * DTYPE_BYTES[resultType] * tileM * tileN <= memoryBytes(chip, 'UB') ? 2 : 1
    this.staging = isCoupled(chip) ? k.TQue('VECOUT', stagingBuffers, resultType, tileM * tileN) : undefined
  }

  /** Feeds side A or B from a plain matrix. */
  matrix(side: 'a' | 'b', { tensor, stride, size, isKInner, isFractal }: MatrixPart): Feed {
    const { k } = this
    const pitch = isKInner ? this.tiling.panelK : alignUp(size, BLOCK_BYTES / tensor.elementBytes)
    return {
      fetch(panel, from, length) {
        const [rows, cols] = isKInner ? [size, length] : [length, size]
        const src = tensor.at(isKInner ? from : from * stride)
        const shape = { rows, cols, srcStride: stride, dstStride: pitch }
        if (isFractal) k.DataCopyPad(panel, src, shape)
        else k.DataCopyNd2Nz(panel, src, shape)
      },
      load(tile, panel, at, length) {
        const [rows, cols] = side === 'a' ? [size, length] : [length, size]
        const transpose = isKInner === (side === 'b')
        k.LoadData(tile, panel.at(isKInner ? at : at * pitch), { rows, cols, srcStride: pitch, transpose })
      },
    }
  }

  multiply({ a, b, ...product }: Product & { a: Feed; b: Feed }): void {
    this.multiplySum(1, () => [a, b], product)
  }

  /** Adds up several products in L0C before the result leaves. */
  multiplySum(terms: number, feedsOf: (term: number) => [Feed, Feed], product: Product): void {
    const { m, n, depth, out, outStride, atomic } = product
    const { k, stepK, sums, staging } = this
    const { panelK, hf32 } = this.tiling
    const [aPanels, bPanels] = this.panels
    const [aTiles, bTiles] = this.tiles
    const sum = sums.AllocTensor()
    const panels = ceilDiv(depth, panelK)
    for (const panel of terms * panels > MAX_WHOLE_PANELS
      ? k.range(terms * panels)
      : Array(terms * panels).keys()) {
      const [a, b] = feedsOf(Math.floor(panel / panels))
      const from = (panel % panels) * panelK
      const length = Math.min(panelK, depth - from)
      const aPanel = aPanels.AllocTensor()
      a.fetch(aPanel, from, length)
      aPanels.EnQue(aPanel)
      const bPanel = bPanels.AllocTensor()
      b.fetch(bPanel, from, length)
      bPanels.EnQue(bPanel)
      aPanels.DeQue()
      bPanels.DeQue()
      for (let at = 0; at < length; at += stepK) {
        const count = Math.min(stepK, length - at)
        if (this.stepCycles > 0) k.ScalarWork(this.stepCycles)
        const aTile = aTiles.AllocTensor()
        a.load(aTile, aPanel, at, count)
        aTiles.EnQue(aTile)
        const bTile = bTiles.AllocTensor()
        b.load(bTile, bPanel, at, count)
        bTiles.EnQue(bTile)
        k.Mmad(sum, aTiles.DeQue(), bTiles.DeQue(), { m, n, k: count, accumulate: panel + at > 0, hf32 })
        aTiles.FreeTensor(aTile)
        bTiles.FreeTensor(bTile)
      }
      aPanels.FreeTensor(aPanel)
      bPanels.FreeTensor(bPanel)
    }
    sums.EnQue(sum)
    sums.DeQue()
    if (staging) {
      const staged = staging.AllocTensor()
      k.Fixpipe(staged, sum, { m, n })
      staging.EnQue(staged)
      k.DataCopyPad(out, staging.DeQue(), { rows: m, cols: n, dstStride: outStride }, { atomic })
      staging.FreeTensor(staged)
    } else {
      k.Fixpipe(out, sum, { m, n, dstStride: outStride, atomic })
    }
    sums.FreeTensor(sum)
  }
}

const TILE_SIDES = [16, 32, 48, 64, 80, 96, 112, 128, 160, 192, 224, 256]
const MAX_TILE_AREA = 128 * 256
/** A library searches no further once this tile keeps every core busy for so many rounds. */
const USUAL_TILE: [number, number] = [128, 256]
const BUSY_ROUNDS = 2
/** Loading one row or column of a tile costs about as much as multiplying this many of its elements. */
const ELEMENTS_PER_EDGE = 80

/** The tile with which the busiest core has the least to multiply and to load, for `batch` products of m by n. */
export function bestTile(
  cores: number,
  batch: number,
  m: number,
  n: number,
  unit = FRACTAL,
): [number, number] {
  const [usualM, usualN] = USUAL_TILE
  if (m >= usualM && n >= usualN && batch * m * n >= BUSY_ROUNDS * cores * usualM * usualN) return USUAL_TILE
  const sides = TILE_SIDES.filter((side) => side % unit === 0)
  let best: [number, number] = [unit, unit]
  let leastCost = Infinity
  for (const tileM of sides) {
    for (const tileN of sides.filter((side) => side * tileM <= MAX_TILE_AREA)) {
      const rounds = ceilDiv(batch * ceilDiv(m, tileM) * ceilDiv(n, tileN), cores)
      const edges = (tileM + tileN) * ELEMENTS_PER_EDGE
      const cost = rounds * (Math.max(tileM * tileN, edges) + edges / 4)
      if (cost < leastCost) [best, leastCost] = [[tileM, tileN], cost]
    }
  }
  return best
}
