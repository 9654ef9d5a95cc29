import {
  alignDown,
  alignUp,
  ceilDiv,
  choice,
  defineKernel,
  DTYPE_BYTES,
  int,
  memoryBytes,
  vectorCores,
} from 'pipescope/ascend'
import type { Tensor } from 'pipescope/ascend'
import { BLOCK, CHUNK, Grid, MAX_ROWS } from './shared/grid'
import { evenTile, FLOAT_TYPES, setUp, setUpSignals, tileAt, turnsOf } from './shared/library'
import { finishStatistic, ROW_OPERATORS, type RowOperator } from './shared/row-operators'
import { Staging } from './shared/staging'

const SPARE_BYTES = 8192
/** The gradients of normalisations take rows of this length one at a time. */
const LONG_ROW = 1024
/** A chunk of partial results, and a block for each statistic. */
const BYTES_PER_ROW = 4 * (CHUNK + 5 * BLOCK)

export default defineKernel({
  description: "A library's softmax or normalisation along rows, or its gradient.",
  params: {
    operator: choice(Object.keys(ROW_OPERATORS) as (keyof typeof ROW_OPERATORS)[]),
    rows: int(4096),
    cols: int(1024),
    dtype: choice(FLOAT_TYPES),
  },

  build({ chip, params: { operator, rows, cols, dtype }, gm }) {
    const { inputs, hasWeights, keepsSum, hasWeightGradient, passes }: RowOperator = ROW_OPERATORS[operator]
    const sources = ['x', 'dy'].slice(0, inputs).map((name) => gm.input(name, dtype, rows * cols))
    const weights = hasWeights ? gm.input('gamma', 'fp32', cols) : undefined
    const results = ['y', 'sum'].slice(0, keepsSum ? 2 : 1).map((name) => gm.output(name, dtype, rows * cols))
    const weightGradient = hasWeightGradient
      ? gm.output('gammaGrad', 'fp32', cols, { fill: () => 0 })
      : undefined

    const isWide = dtype === 'fp32'
    const scratchTiles =
      (hasWeightGradient ? 2 : 1) + (hasWeights && !isWide ? 0.5 : 0) + (isWide ? 0 : inputs)
    const vectorsOfWeights = hasWeights ? (hasWeightGradient ? 3 : 2) : 0
    const room = memoryBytes(chip, 'UB') - SPARE_BYTES
    const elementBytes = (depth: number): number =>
      depth * (inputs + results.length) * DTYPE_BYTES[dtype] + 4 * scratchTiles
    const longest = (depth: number): number =>
      alignDown(room / (elementBytes(depth) + 4 * vectorsOfWeights), CHUNK)
    // One buffer is better than loading a row once for every pass.
    const depth = cols > longest(2) && cols <= longest(1) ? 1 : 2
    const segments = ceilDiv(cols, longest(depth))
    const pitch = alignUp(ceilDiv(cols, segments), segments > 1 ? CHUNK : 16)
    const cores = Math.min(rows, vectorCores(chip))
    const fitting = (room - 4 * vectorsOfWeights * pitch) / (elementBytes(depth) * pitch + BYTES_PER_ROW)
    const tileRows = evenTile(
      rows,
      cores,
      hasWeightGradient && cols >= LONG_ROW ? 1 : Math.min(MAX_ROWS, fitting),
    )
    const tileCount = ceilDiv(rows, tileRows)

    return {
      blockDim: Math.min(cores, tileCount),
      vector(k) {
        setUp(k, chip, 'vector')
        if (hasWeightGradient) setUpSignals(k, chip)
        const floats = (length: number): Tensor => k.TBuf('UB', 'fp32', length)
        const length = tileRows * pitch
        const loads = new Staging(
          k,
          'VECIN',
          sources.map(() => dtype),
          length,
          depth,
        )
        const stores = new Staging(
          k,
          'VECOUT',
          results.map(() => dtype),
          length,
          depth,
        )
        const widened = sources.map(() => floats(isWide ? 0 : length))
        const [t, u] = [floats(length), floats(hasWeightGradient ? length : 0)]
        const [gamma, betaGrad, gammaGrad] = [0, 1, 2].map((at) => floats(at < vectorsOfWeights ? pitch : 0))
        const [partials, values] = [floats(tileRows * CHUNK), floats(tileRows)]
        const stats = passes.map(() => floats(tileRows * BLOCK))
        const grid = new Grid(k, pitch)
        const narrow = hasWeights && !isWide ? k.TBuf('UB', dtype, length) : undefined
        const tiles = { k, grid, narrow, x: t, dy: t, t, u, gamma, gammaGrad, betaGrad, stats }

        function loadWeights(from: number, count: number): void {
          if (!weights) return
          k.PipeBarrier('ALL')
          k.DataCopyPad(gamma, weights.at(from), count)
          k.Duplicate(betaGrad, 0, count)
          if (weightGradient) k.Duplicate(gammaGrad, 0, count)
          k.SetFlag('MTE2_V')
          k.WaitFlag('MTE2_V')
        }

        function addWeightGradient(from: number, count: number): void {
          if (!weightGradient) return
          k.PipeBarrier('ALL')
          k.DataCopyPad(weightGradient.at(from), gammaGrad, count, { atomic: 'add' })
        }

        function load(first: number): void {
          const loaded = loads.take()
          const shape = { rows: grid.rows, cols: grid.cols, srcStride: cols, dstStride: pitch }
          for (const [at, source] of sources.entries()) k.DataCopyPad(loaded[at], source.at(first), shape)
          loads.handOver()
          if (!isWide) for (const at of sources.keys()) k.Cast(widened[at], loaded[at], grid.count)
          ;[tiles.x, tiles.dy] = isWide ? loaded : widened
          if (!isWide) loads.release()
        }

        function store(first: number, result: Tensor): void {
          const staged = stores.take()
          for (const [at, tile] of [result, tiles.x].slice(0, results.length).entries()) {
            if (isWide) k.Copy(staged[at], tile, grid.count)
            else k.Cast(staged[at], tile, grid.count)
          }
          stores.handOver()
          const shape = { rows: grid.rows, cols: grid.cols, srcStride: pitch, dstStride: cols }
          for (const [at, target] of results.entries()) k.DataCopyPad(target.at(first), staged[at], shape)
          stores.release()
        }

        const isSplit = segments > 1
        if (!isSplit) loadWeights(0, cols)
        for (const turn of k.range(turnsOf(k, tileCount))) {
          const row = tileAt(k, turn) * tileRows
          grid.rows = Math.min(tileRows, rows - row)
          for (const [index, { compute, statistic }] of passes.entries()) {
            const fold = statistic === 'max' ? 'Max' : 'Add'
            if (statistic) k.Duplicate(partials, statistic === 'max' ? -Infinity : 0, grid.rows * CHUNK)
            for (const segment of k.range(ceilDiv(cols, pitch))) {
              const from = segment * pitch
              grid.cols = Math.min(pitch, cols - from)
              if (isSplit && (weightGradient || !statistic)) loadWeights(from, grid.cols)
              if (isSplit || index === 0) load(row * cols + from)
              for (const { prepare } of passes.slice(isSplit ? 0 : index, index + 1))
                if (prepare) prepare(tiles)
              const result = compute(tiles)
              if (statistic) grid.foldRows(fold, partials, result)
              else store(row * cols + from, result)
              if (isWide && (isSplit || !statistic)) loads.release()
              if (isSplit && !statistic) addWeightGradient(from, grid.cols)
            }
            if (!statistic) continue
            grid.finishRows(fold, values, partials)
            finishStatistic(k, statistic, values, grid.rows, cols)
            k.Brcb(stats[index], values, grid.rows)
          }
        }
        if (!isSplit) addWeightGradient(0, cols)
      },
    }
  },
})
