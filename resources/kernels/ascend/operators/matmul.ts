import {
  alignDown,
  alignUp,
  BLOCK_BYTES,
  ceilDiv,
  choice,
  cubeCores,
  defineKernel,
  DTYPE_BYTES,
  FRACTAL,
  int,
  memoryBytes,
  toggle,
} from 'pipescope/ascend'
import { bestTile, CubePipeline, stepOf } from './shared/cube-pipeline'
import { ALL_TYPES, setUp, tileAt, turnsOf } from './shared/library'

/** Tiles are walked in bands of this many rows, so that the cores at work share their panels in L2. */
const BAND_TILES = 16
const MAX_PANEL_BYTES = 1024
const MIN_SPLIT_DEPTH = 16384

export default defineKernel({
  description: "A library's batched product C[m, n] = A[m, k] x B[k, n].",
  params: {
    batch: int(1),
    m: int(1024),
    n: int(1024),
    k: int(1024),
    dtype: choice(['fp16', 'bf16', 'fp32', 'int8']),
    outType: choice(ALL_TYPES),
    transposeA: toggle(false),
    transposeB: toggle(false),
    sharedB: toggle(false, { description: 'One B serves the whole batch' }),
    fractalA: toggle(false, { description: 'A needs no ND-to-NZ conversion' }),
    fractalB: toggle(false),
    hf32: toggle(false),
  },

  build({ chip, params, gm }) {
    const { batch, m, n, k: depth, dtype, outType, transposeA, transposeB, sharedB, hf32 } = params
    const a = gm.input('a', dtype, batch * m * depth)
    const b = gm.input('b', dtype, (sharedB ? 1 : batch) * depth * n)
    const c = gm.output('c', outType, batch * m * n, { fill: () => 0 })
    const size = DTYPE_BYTES[dtype]
    // A small result of a long sum is split along K, and the cores add their parts in GM.
    const spareCores = Math.floor(cubeCores(chip) / (batch * ceilDiv(m, 128) * ceilDiv(n, 256)))
    const parts = depth >= MIN_SPLIT_DEPTH && spareCores >= 2 ? spareCores : 1
    const partDepth = parts > 1 ? alignUp(ceilDiv(depth, parts), 256) : depth
    const [tileM, tileN] = bestTile(
      cubeCores(chip),
      batch * parts,
      m,
      n,
      Math.max(FRACTAL, BLOCK_BYTES / size),
    )
    const stepK = stepOf(chip, dtype, tileM, tileN)
    const fittingK = Math.min(memoryBytes(chip, 'L1') / 2 / (tileM + tileN), MAX_PANEL_BYTES) / size
    const panelK = Math.min(alignDown(2 ** Math.floor(Math.log2(fittingK)), stepK), alignUp(depth, stepK))
    const [down, across] = [ceilDiv(m, tileM), ceilDiv(n, tileN)]
    const tiles = ceilDiv(depth, partDepth) * batch * down * across

    return {
      blockDim: Math.min(cubeCores(chip), tiles),
      cube(k) {
        setUp(k, chip, 'cube')
        const pipeline = new CubePipeline(k, chip, { dtype, resultType: outType, tileM, tileN, panelK, hf32 })
        for (const turn of k.range(turnsOf(k, tiles), { period: 1 })) {
          const from = Math.floor(tileAt(k, turn) / (batch * down * across)) * partDepth
          const item = Math.floor(tileAt(k, turn) / (down * across)) % batch
          const tile = tileAt(k, turn) % (down * across)
          const bandRow = Math.floor(tile / (BAND_TILES * across)) * BAND_TILES
          const bandHeight = Math.min(BAND_TILES, down - bandRow)
          const inBand = tile - bandRow * across
          const row = (bandRow + (inBand % bandHeight)) * tileM
          const col = Math.floor(inBand / bandHeight) * tileN
          const [rows, cols] = [Math.min(tileM, m - row), Math.min(tileN, n - col)]
          pipeline.multiply({
            m: rows,
            n: cols,
            depth: Math.min(partDepth, depth - from),
            atomic: parts > 1 ? 'add' : undefined,
            a: pipeline.matrix('a', {
              tensor: a.at(item * m * depth + (transposeA ? from * m + row : row * depth + from)),
              stride: transposeA ? m : depth,
              size: rows,
              isKInner: !transposeA,
              isFractal: params.fractalA,
            }),
            b: pipeline.matrix('b', {
              tensor: b.at(
                (sharedB ? 0 : item * depth * n) + (transposeB ? col * depth + from : from * n + col),
              ),
              stride: transposeB ? depth : n,
              size: cols,
              isKInner: transposeB,
              isFractal: params.fractalB,
            }),
            out: c.at((item * m + row) * n + col),
            outStride: n,
          })
        }
      },
    }
  },
})
