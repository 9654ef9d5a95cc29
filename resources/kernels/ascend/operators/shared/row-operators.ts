import type { Core, Tensor } from 'pipescope/ascend'
import type { Grid } from './grid'

const EPSILON = 1e-6

/** What a pass works on: the inputs in FP32, two scratch tiles, and the row statistics of the passes before it. */
export interface RowTiles {
  k: Core
  grid: Grid
  x: Tensor
  /** The second input: a residual, or the gradient of the output. */
  dy: Tensor
  t: Tensor
  u: Tensor
  /** A tile of the operator's own type, where that is narrower. */
  narrow?: Tensor
  /** The weights of the columns, and the running sums of their gradients. */
  gamma: Tensor
  gammaGrad: Tensor
  betaGrad: Tensor
  stats: Tensor[]
}

/** One walk along the rows. */
export interface Pass {
  /** Brings x or dy a step on, in place. Rows too long for UB are loaded again, and take these steps again. */
  prepare?(tiles: RowTiles): void
  /** Gives the tile to be folded into a statistic or, in the last pass, the result. */
  compute(tiles: RowTiles): Tensor
  /** `mean` and `deviation` divide by the row's length; `deviation` then takes the root. */
  statistic?: 'max' | 'sum' | 'log-sum' | 'mean' | 'deviation'
}

export interface RowOperator {
  inputs: 1 | 2
  hasWeights?: boolean
  /** It also writes its first input, once prepared. */
  keepsSum?: boolean
  hasWeightGradient?: boolean
  passes: Pass[]
}

export function finishStatistic(
  k: Core,
  kind: Pass['statistic'],
  values: Tensor,
  rows: number,
  cols: number,
): void {
  if (kind === 'log-sum') k.Ln(values, values, rows)
  if (kind === 'mean' || kind === 'deviation') k.Muls(values, values, 1 / cols, rows)
  if (kind !== 'deviation') return
  k.Adds(values, values, EPSILON, rows)
  k.Sqrt(values, values, rows)
}

function product({ k, grid, t }: RowTiles, a: Tensor, b: Tensor): Tensor {
  k.Mul(t, a, b, grid.count)
  return t
}

function byRow(
  { grid, stats }: RowTiles,
  operation: 'Sub' | 'Mul' | 'Div',
  dst: Tensor,
  src: Tensor,
  stat: number,
): Tensor {
  grid.byRow(operation, dst, src, stats[stat])
  return dst
}

function exponentials({ k, grid }: RowTiles, dst: Tensor, src: Tensor): Tensor {
  k.Exp(dst, src, grid.count)
  return dst
}

function weighted({ grid, gamma }: RowTiles, dst: Tensor, src: Tensor): Tensor {
  grid.byColumn('Mul', dst, src, gamma)
  return dst
}

function difference({ k, grid, t }: RowTiles, a: Tensor, b: Tensor): Tensor {
  k.Sub(t, a, b, grid.count)
  return t
}

const addResidual = ({ k, grid, x, dy }: RowTiles): void => k.Add(x, x, dy, grid.count)
const maximum: Pass = { compute: ({ x }) => x, statistic: 'max' }
const mean: Pass = { compute: ({ x }) => x, statistic: 'mean' }
const deviation: Pass = { compute: (tiles) => product(tiles, tiles.x, tiles.x), statistic: 'deviation' }
const centred: Pass = { ...deviation, prepare: (tiles) => byRow(tiles, 'Sub', tiles.x, tiles.x, 0) }

/** As the frameworks define it: the row is rounded to its own type before the weights are applied. */
const roundedAndWeighted: Pass = {
  compute(tiles) {
    const { k, grid, narrow, t } = tiles
    byRow(tiles, 'Div', t, tiles.x, 0)
    if (narrow) {
      k.Cast(narrow, t, grid.count)
      k.Cast(t, narrow, grid.count)
    }
    return weighted(tiles, t, t)
  },
}

const shifted: Pass = {
  compute(tiles) {
    const y = weighted(tiles, tiles.t, byRow(tiles, 'Div', tiles.t, tiles.x, 1))
    tiles.grid.byColumn('Add', y, y, tiles.betaGrad)
    return y
  },
}

/** With x normalised by statistic `scale`: the mean of dy x gamma x x, as statistic `scale + 1`. */
const projection = (scale: number): Pass => ({
  prepare: (tiles) => byRow(tiles, 'Div', tiles.x, tiles.x, scale),
  compute: (tiles) => product(tiles, weighted(tiles, tiles.t, tiles.dy), tiles.x),
  statistic: 'mean',
})

const inputGradient = (scale: number, isCentred: boolean): Pass => ({
  compute(tiles) {
    const { grid, x, dy, t, u } = tiles
    grid.foldColumns('Add', tiles.gammaGrad, product(tiles, dy, x))
    if (isCentred) grid.foldColumns('Add', tiles.betaGrad, dy)
    difference(tiles, weighted(tiles, t, dy), byRow(tiles, 'Mul', u, x, scale + 1))
    if (isCentred) byRow(tiles, 'Sub', t, t, scale + 2)
    return byRow(tiles, 'Div', t, t, scale)
  },
})

export const ROW_OPERATORS = {
  softmax: {
    inputs: 1,
    passes: [
      maximum,
      {
        prepare: (tiles) => exponentials(tiles, tiles.x, byRow(tiles, 'Sub', tiles.x, tiles.x, 0)),
        compute: ({ x }) => x,
        statistic: 'sum',
      },
      { compute: (tiles) => byRow(tiles, 'Div', tiles.t, tiles.x, 1) },
    ],
  },
  'log-softmax': {
    inputs: 1,
    passes: [
      maximum,
      {
        prepare: centred.prepare,
        compute: (tiles) => exponentials(tiles, tiles.t, tiles.x),
        statistic: 'log-sum',
      },
      { compute: (tiles) => byRow(tiles, 'Sub', tiles.t, tiles.x, 1) },
    ],
  },
  'softmax-grad': {
    inputs: 2,
    passes: [
      { compute: (tiles) => product(tiles, tiles.x, tiles.dy), statistic: 'sum' },
      { compute: (tiles) => product(tiles, byRow(tiles, 'Sub', tiles.t, tiles.dy, 0), tiles.x) },
    ],
  },
  'log-softmax-grad': {
    inputs: 2,
    passes: [
      { compute: ({ dy }) => dy, statistic: 'sum' },
      {
        compute: (tiles) =>
          difference(tiles, tiles.dy, byRow(tiles, 'Mul', tiles.t, exponentials(tiles, tiles.t, tiles.x), 0)),
      },
    ],
  },
  'rms-norm': { inputs: 1, hasWeights: true, passes: [deviation, roundedAndWeighted] },
  'add-rms-norm': {
    inputs: 2,
    hasWeights: true,
    keepsSum: true,
    passes: [{ ...deviation, prepare: addResidual }, roundedAndWeighted],
  },
  'layer-norm': { inputs: 1, hasWeights: true, passes: [mean, centred, shifted] },
  'add-layer-norm': {
    inputs: 2,
    hasWeights: true,
    keepsSum: true,
    passes: [{ ...mean, prepare: addResidual }, centred, shifted],
  },
  'rms-norm-grad': {
    inputs: 2,
    hasWeights: true,
    hasWeightGradient: true,
    passes: [deviation, projection(0), inputGradient(0, false)],
  },
  'layer-norm-grad': {
    inputs: 2,
    hasWeights: true,
    hasWeightGradient: true,
    passes: [
      mean,
      centred,
      projection(1),
      { compute: (tiles) => weighted(tiles, tiles.t, tiles.dy), statistic: 'mean' },
      inputGradient(1, true),
    ],
  },
} satisfies Record<string, RowOperator>
