import {
  alignUp,
  ceilDiv,
  choice,
  cubeCores,
  defineKernel,
  FRACTAL,
  int,
  isCoupled,
  requires,
  toggle,
} from 'pipescope/ascend'
import type { Core, Tensor } from 'pipescope/ascend'
import { CubePipeline, type MatrixPart } from './shared/cube-pipeline'
import { BLOCK, CHUNK, Grid } from './shared/grid'
import { setUp } from './shared/library'
import { Staging } from './shared/staging'

const BLOCK_QUERIES = 128
const BLOCK_KEYS = 512
const [TILE_M, TILE_N, PANEL_K] = [128, 256, 256]
/** Elements of the scores, and of their gradient, that a vector core takes at a time. */
const VECTOR_ELEMENTS = 8192
/** A block is in three stages at once. */
const SLOTS = 3
const Flag = { scores: 0, weights: 1, products: 2 }

interface Block {
  /** Offsets into the queries and the keys. */
  query: number
  key: number
  rows: number
  cols: number
  /** Its place in the workspaces. */
  slot: number
}

export default defineKernel({
  description:
    "A library's flash attention, as a schedule: it moves and computes all that the operator does, but keeps no running maximum.",
  variants: {
    forward: 'Scores on the cube, softmax on the vector cores, and the weighted values on the cube again.',
    backward: 'Scores and their gradient, then the gradients of queries, keys and values.',
  },
  params: {
    batch: int(1),
    heads: int(16),
    keyHeads: int(({ params }) => Number(params.heads)),
    queries: int(4096),
    keys: int(({ params }) => Number(params.queries)),
    headSize: int(128, { max: 1024 }),
    dtype: choice(['fp16', 'bf16']),
    mask: choice(['causal', 'full', 'none']),
    headsOuter: toggle(false, { description: 'The layout is BNSD rather than BSH' }),
  },

  build({ chip, variant, params, gm }) {
    const { batch, heads, keyHeads, queries, keys, headSize, dtype, mask, headsOuter } = params
    requires(!isCoupled(chip), 'This attention kernel needs separate cube and vector cores.')
    const isBackward = variant === 'backward'
    const vectorTile = VECTOR_ELEMENTS / (isBackward ? 2 : 1)
    const [queryLength, keyLength] = [batch * heads * queries * headSize, batch * keyHeads * keys * headSize]
    const [q, key, v] = [
      gm.input('q', dtype, queryLength),
      gm.input('k', dtype, keyLength),
      gm.input('v', dtype, keyLength),
    ]
    const dy = isBackward ? gm.input('dy', dtype, queryLength) : q
    const results = (isBackward ? [queryLength, keyLength, keyLength] : [queryLength]).map((length, at) =>
      gm.output(['y', 'dk', 'dv'][at], dtype, length),
    )
    const sums = isBackward
      ? results.map(({ space, length }) => gm.workspace(`${space.name} sum`, 'fp32', length))
      : []
    const [queryStride, keyStride] = headsOuter
      ? [headSize, headSize]
      : [heads * headSize, keyHeads * headSize]
    const offsetOf = (item: number, head: number, count: number, length: number, row: number): number =>
      (headsOuter ? (item * count + head) * length + row : (item * length + row) * count + head) * headSize

    const keysSeen = (row: number): number => (mask === 'causal' ? Math.min(keys, row + BLOCK_QUERIES) : keys)
    const blocksOfHead = Array.from(
      { length: ceilDiv(queries, BLOCK_QUERIES) },
      (_, at) => at * BLOCK_QUERIES,
    ).flatMap((row) =>
      Array.from({ length: ceilDiv(keysSeen(row), BLOCK_KEYS) }, (_, at) => [row, at * BLOCK_KEYS]),
    )
    const blockCount = batch * heads * blocksOfHead.length
    const cores = Math.min(cubeCores(chip), blockCount)
    const pitch = alignUp(Math.min(keys, BLOCK_KEYS), 32)
    const area = BLOCK_QUERIES * pitch
    const pair = (name: string, type: 'fp32' | typeof dtype): Tensor[] =>
      [name, `${name} gradient`]
        .slice(0, isBackward ? 2 : 1)
        .map((each) => gm.workspace(each, type, cores * SLOTS * area))
    const [scores, weights] = [pair('scores', 'fp32'), pair('weights', dtype)]
    const products = gm.workspace('products', 'fp32', cores * SLOTS * BLOCK_QUERIES * headSize)
    const maskBytes = gm.input('mask', 'uint8', area)
    const stepsOf = (core: number): number => ceilDiv(blockCount - core, cores)

    function blockAt(core: number, step: number): Block {
      const index = step * cores + core
      const [row, col] = blocksOfHead[index % blocksOfHead.length]
      const flatHead = Math.floor(index / blocksOfHead.length)
      const [item, head] = [Math.floor(flatHead / heads), flatHead % heads]
      return {
        query: offsetOf(item, head, heads, queries, row),
        key: offsetOf(item, Math.floor((head * keyHeads) / heads), keyHeads, keys, col),
        rows: Math.min(BLOCK_QUERIES, queries - row),
        cols: Math.min(BLOCK_KEYS, keys - col),
        slot: core * SLOTS + (step % SLOTS),
      }
    }

    /** The gradients are summed in FP32, cleared before and rounded after. */
    function sweepSums(k: Core, work: (sum: Tensor, result: Tensor, count: number) => void): void {
      for (const [at, sum] of sums.entries()) {
        for (const turn of k.range(
          ceilDiv(ceilDiv(sum.length, vectorTile) - k.GetBlockIdx(), cores * k.GetSubBlockNum()),
        )) {
          const first = (turn * cores * k.GetSubBlockNum() + k.GetBlockIdx()) * vectorTile
          work(sum.at(first), results[at].at(first), Math.min(vectorTile, sum.length - first))
        }
      }
    }

    return {
      blockDim: cores,
      cube(k) {
        setUp(k, chip, 'cube')
        const pipeline = new CubePipeline(k, chip, {
          dtype,
          resultType: 'fp32',
          tileM: TILE_M,
          tileN: TILE_N,
          panelK: PANEL_K,
        })
        type Side = Omit<MatrixPart, 'size'>
        const side = (tensor: Tensor, stride: number, isKInner: boolean): Side => ({
          tensor,
          stride,
          isKInner,
        })

        function product(
          m: number,
          n: number,
          depth: number,
          a: Side,
          b: Side,
          out: Tensor,
          outStride: number,
          atomic?: 'add',
        ): void {
          const part = (of: Side, from: number, size: number): MatrixPart => ({
            ...of,
            size,
            tensor: of.tensor.at(of.isKInner ? from * of.stride : from),
          })
          for (let row = 0; row < m; row += TILE_M) {
            for (let col = 0; col < n; col += TILE_N) {
              const [rows, cols] = [Math.min(TILE_M, m - row), Math.min(TILE_N, n - col)]
              const feeds = {
                a: pipeline.matrix('a', part(a, row, rows)),
                b: pipeline.matrix('b', part(b, col, cols)),
              }
              pipeline.multiply({
                m: rows,
                n: cols,
                depth,
                ...feeds,
                out: out.at(row * outStride + col),
                outStride,
                atomic,
              })
            }
          }
        }

        if (isBackward) k.SyncAll()
        const steps = stepsOf(k.GetBlockIdx())
        for (const step of k.range(steps + 1, { lockstep: true, period: SLOTS })) {
          if (step < steps) {
            const { query, key: at, rows, cols, slot } = blockAt(k.GetBlockIdx(), step)
            for (const [index, out] of scores.entries()) {
              const [a, b] = index === 0 ? [q, key] : [dy, v]
              product(
                rows,
                cols,
                headSize,
                side(a.at(query), queryStride, true),
                side(b.at(at), keyStride, true),
                out.at(slot * area),
                pitch,
              )
            }
            k.CrossCoreSetFlag(2, 'FIX', Flag.scores)
          }
          if (step === 0) continue
          const { query, key: at, rows, cols, slot } = blockAt(k.GetBlockIdx(), step - 1)
          const [p, ds] = weights.map((tensor) => tensor.at(slot * area))
          k.CrossCoreWaitFlag(2, Flag.weights)
          if (isBackward) {
            product(
              rows,
              headSize,
              cols,
              side(ds, pitch, true),
              side(key.at(at), keyStride, false),
              sums[0].at(query),
              queryStride,
              'add',
            )
            product(
              cols,
              headSize,
              rows,
              side(ds, pitch, false),
              side(q.at(query), queryStride, false),
              sums[1].at(at),
              keyStride,
              'add',
            )
            product(
              cols,
              headSize,
              rows,
              side(p, pitch, false),
              side(dy.at(query), queryStride, false),
              sums[2].at(at),
              keyStride,
              'add',
            )
          } else {
            product(
              rows,
              headSize,
              cols,
              side(p, pitch, true),
              side(v.at(at), keyStride, false),
              products.at(slot * BLOCK_QUERIES * headSize),
              headSize,
            )
            k.CrossCoreSetFlag(2, 'FIX', Flag.products)
          }
        }
        if (isBackward) k.SyncAll()
      },

      vector(k) {
        setUp(k, chip, 'vector')
        const loads = new Staging(k, 'VECIN', [...scores.map(() => 'fp32' as const), 'uint8'], vectorTile)
        const stores = new Staging(
          k,
          'VECOUT',
          weights.map(() => dtype),
          vectorTile,
        )
        const [running, partials, values, stats] = [
          vectorTile,
          (BLOCK_QUERIES / 2) * CHUNK,
          BLOCK_QUERIES,
          BLOCK_QUERIES * BLOCK,
        ].map((length) => k.TBuf('UB', 'fp32', length))
        const core = Math.floor(k.GetBlockIdx() / k.GetSubBlockNum())

        /** Walks this core's share of a block's rows, a tile at a time. */
        function eachTile(block: Block, grid: Grid, cols: number, work: (row: number) => void): void {
          const share = ceilDiv(block.rows, k.GetSubBlockNum())
          const end = Math.min(block.rows, (k.GetSubBlockIdx() + 1) * share)
          const tileRows = Math.floor(vectorTile / grid.pitch)
          for (let row = k.GetSubBlockIdx() * share; row < end; row += tileRows) {
            ;[grid.rows, grid.cols] = [Math.min(tileRows, end - row), cols]
            work(row)
          }
        }

        function foldRows(grid: Grid, operation: 'Max' | 'Add', tile: Tensor): void {
          k.Duplicate(partials, 0, grid.rows * CHUNK)
          grid.foldRows(operation, partials, tile)
          grid.finishRows(operation, values, partials)
          k.Brcb(stats, values, grid.rows)
        }

        function softmax(block: Block): void {
          const grid = new Grid(k, pitch)
          eachTile(block, grid, block.cols, (row) => {
            const { count } = grid
            const first = block.slot * area + row * pitch
            const loaded = loads.take()
            const [tile, gradient, bits] = [loaded[0], loaded[1], loaded[scores.length]]
            for (const [at, source] of scores.entries()) k.DataCopyPad(loaded[at], source.at(first), count)
            if (mask !== 'none') k.DataCopyPad(bits, maskBytes.at(row * pitch), count)
            loads.handOver()
            k.Muls(tile, tile, headSize ** -0.5, count)
            if (mask !== 'none') k.Select(tile, bits, tile, -Infinity, count)
            if (!isBackward) foldRows(grid, 'Max', tile)
            grid.byRow('Sub', tile, tile, stats)
            k.Exp(tile, tile, count)
            if (isBackward) {
              grid.byRow('Div', tile, tile, stats)
              grid.byRow('Sub', gradient, gradient, stats)
              k.Mul(gradient, gradient, tile, count)
            } else {
              foldRows(grid, 'Add', tile)
            }
            const staged = stores.take()
            for (const at of weights.keys()) k.Cast(staged[at], loaded[at], count)
            loads.release()
            stores.handOver()
            for (const [at, target] of weights.entries()) k.DataCopyPad(target.at(first), staged[at], count)
            stores.release()
          })
        }

        function accumulate(block: Block): void {
          const grid = new Grid(k, alignUp(headSize, FRACTAL))
          eachTile(block, grid, headSize, (row) => {
            const shape = { rows: grid.rows, cols: headSize }
            const [tile] = loads.take()
            k.DataCopyPad(tile, products.at((block.slot * BLOCK_QUERIES + row) * headSize), {
              ...shape,
              dstStride: grid.pitch,
            })
            loads.handOver()
            grid.byRow('Mul', running, running, stats)
            k.Add(running, running, tile, grid.count)
            loads.release()
            const [staged] = stores.take()
            k.Cast(staged, running, grid.count)
            stores.handOver()
            k.DataCopyPad(results[0].at(block.query + row * queryStride), staged, {
              ...shape,
              dstStride: queryStride,
            })
            stores.release()
          })
        }

        k.Duplicate(running, 0, vectorTile)
        k.Duplicate(stats, 1, BLOCK_QUERIES * BLOCK)
        k.PipeBarrier('ALL')
        sweepSums(k, (sum, _, count) => k.DataCopyPad(sum, running, count))
        if (isBackward) k.SyncAll()
        const steps = stepsOf(core)
        for (const step of k.range(steps + 1, { lockstep: true, period: SLOTS })) {
          if (step < steps) {
            k.CrossCoreWaitFlag(2, Flag.scores)
            softmax(blockAt(core, step))
            k.CrossCoreSetFlag(2, 'MTE3', Flag.weights)
          }
          if (step === 0 || isBackward) continue
          k.CrossCoreWaitFlag(2, Flag.products)
          accumulate(blockAt(core, step - 1))
        }
        if (isBackward) k.SyncAll()
        sweepSums(k, (sum, result, count) => {
          const [tile] = loads.take()
          k.DataCopyPad(tile, sum, count)
          loads.handOver()
          const [staged] = stores.take()
          k.Cast(staged, tile, count)
          loads.release()
          stores.handOver()
          k.DataCopyPad(result, staged, count)
          stores.release()
        })
      },
    }
  },
})
