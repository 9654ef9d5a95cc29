import {
  alignUp,
  ceilDiv,
  choice,
  cubeCores,
  defineKernel,
  DTYPE_BYTES,
  FRACTAL,
  int,
  isCoupled,
  memoryBytes,
  type Chip,
  type Dtype,
} from 'pipescope/ascend'

const TILE_SIDES = [16, 32, 48, 64, 96, 128, 192, 256]
/** Tiles are walked in bands of this many rows, so that the cores at work share their panels in L2. */
const BAND_TILES = 8
/** A row of a copy costs no less than one of this many bytes. */
const FULL_ROW_BYTES = 512
/** Loading one row or column of a tile costs about as much as multiplying this many of its elements. */
const ELEMENTS_PER_EDGE = 80

/** The tile for which the busiest core has the least to multiply and to load. */
function bestTile(chip: Chip, { m, n, dtype }: Record<string, unknown>): [number, number] {
  const fullRow = FULL_ROW_BYTES / DTYPE_BYTES[dtype as Dtype]
  const cost = ([tileM, tileN]: [number, number]): number =>
    ceilDiv(ceilDiv(Number(m), tileM) * ceilDiv(Number(n), tileN), cubeCores(chip)) *
    (Math.max(tileM * tileN, (tileM + Math.max(tileN, fullRow)) * ELEMENTS_PER_EDGE) +
      16 * (tileM + 2 * tileN))
  const tiles = TILE_SIDES.flatMap((tileM) => TILE_SIDES.map((tileN): [number, number] => [tileM, tileN]))
  return tiles
    .filter(([tileM, tileN]) => tileM * tileN <= 128 * 256)
    .reduce((best, tile) => (cost(tile) < cost(best) ? tile : best))
}

export default defineKernel({
  description: 'C[m, n] = A[m, k] x B[k, n] on the cube unit.',
  chips: [
    'ascend-910b2',
    'ascend-910b1',
    'ascend-910b2c',
    'ascend-910b3',
    'ascend-910b4',
    'ascend-910a',
    'ascend-310p3',
    'ascend-310',
  ],
  variants: {
    plain: 'One buffer at every level, and one trip to GM for each step of K.',
    'double-buffer': 'Two buffers in L1, L0A and L0B, so that loads overlap the cube.',
    'deep-l1': 'Each trip to GM brings several steps of K into L1.',
    tuned: 'Also walks the tiles in bands, so that panels are found in L2.',
  },
  defaultVariant: 'tuned',
  params: {
    m: int(4096),
    n: int(4096),
    k: int(4096),
    dtype: choice(['fp16', 'bf16', 'fp32', 'int8']),
    tileM: int(({ chip, params }) => bestTile(chip, params)[0], {
      multipleOf: FRACTAL,
      tune: TILE_SIDES,
      description: 'Rows of C per tile',
    }),
    tileN: int(({ chip, params }) => bestTile(chip, params)[1], {
      multipleOf: FRACTAL,
      tune: TILE_SIDES,
      description: 'Columns of C per tile',
    }),
    tileK: int(({ params }) => 128 / DTYPE_BYTES[params.dtype as Dtype], {
      multipleOf: FRACTAL,
      tune: [16, 32, 64, 128, 256],
      description: 'K per Mmad',
    }),
    stepsPerLoad: int(({ variant }) => (variant === 'deep-l1' || variant === 'tuned' ? 4 : 1), {
      tune: [1, 2, 4, 8],
      description: 'Steps of K per copy into L1',
    }),
  },
  checkParams: { m: 100, n: 90, k: 330, tileM: 32, tileN: 32, tileK: 32 },

  build({ chip, variant, params: { m, n, k: depthK, dtype, tileM, tileN, tileK, stepsPerLoad }, gm }) {
    const sumType = dtype === 'int8' ? 'int32' : 'fp32'
    const resultType = dtype === 'int8' ? 'int32' : dtype
    const a = gm.input('a', dtype, m * depthK)
    const b = gm.input('b', dtype, depthK * n)
    const c = gm.output('c', resultType, m * n)
    const [tileRows, tileCols] = [ceilDiv(m, tileM), ceilDiv(n, tileN)]
    const cores = Math.min(cubeCores(chip), tileRows * tileCols)
    const buffers = variant === 'plain' ? 1 : 2
    // Where all of B stays in L2 beside two rows of tiles of A and C, bands would only bunch the misses.
    const rowBytes = (tileM * (a.space.bytes + c.space.bytes)) / m
    const keepsB = b.space.bytes + 2 * rowBytes <= (chip.cache?.bytes ?? 0)
    const band = variant === 'tuned' && !keepsB ? BAND_TILES : 1
    const panelK = tileK * stepsPerLoad
    // Rows on the core are padded to 32 bytes.
    const pitchN = alignUp(tileN, 32 / DTYPE_BYTES[dtype])

    return {
      blockDim: cores,
      reference: (inputs) => ({
        c: Float64Array.from({ length: m * n }, (_, at) => {
          const [row, col] = [Math.floor(at / n), at % n]
          let total = 0
          for (let step = 0; step < depthK; step++)
            total += inputs.a[row * depthK + step] * inputs.b[step * n + col]
          return total
        }),
      }),
      cube(k) {
        const aPanels = k.TQue('A1', buffers, dtype, tileM * panelK)
        const bPanels = k.TQue('B1', buffers, dtype, panelK * pitchN)
        const aTiles = k.TQue('A2', buffers, dtype, tileM * tileK)
        const bTiles = k.TQue('B2', buffers, dtype, tileK * pitchN)
        const cTiles = k.TQue(
          'CO1',
          8 * tileM * tileN <= memoryBytes(chip, 'L0C') ? buffers : 1,
          sumType,
          tileM * tileN,
        )
        const staging = isCoupled(chip) ? k.TQue('VECOUT', 1, resultType, tileM * tileN) : undefined

        for (const turn of k.range(ceilDiv(tileRows * tileCols - k.GetBlockIdx(), cores))) {
          const tile = turn * cores + k.GetBlockIdx()
          const bandRow = Math.floor(tile / (band * tileCols)) * band
          const bandHeight = Math.min(band, tileRows - bandRow)
          const inBand = tile - bandRow * tileCols
          const row = (bandRow + (inBand % bandHeight)) * tileM
          const col = Math.floor(inBand / bandHeight) * tileN
          const rows = Math.min(tileM, m - row)
          const cols = Math.min(tileN, n - col)
          const cTile = cTiles.AllocTensor()

          for (const panel of k.range(ceilDiv(depthK, panelK))) {
            const from = panel * panelK
            const length = Math.min(panelK, depthK - from)
            const aIn = aPanels.AllocTensor()
            k.DataCopyNd2Nz(aIn, a.at(row * depthK + from), {
              rows,
              cols: length,
              srcStride: depthK,
              dstStride: panelK,
            })
            aPanels.EnQue(aIn)
            const bIn = bPanels.AllocTensor()
            k.DataCopyNd2Nz(bIn, b.at(from * n + col), {
              rows: length,
              cols,
              srcStride: n,
              dstStride: pitchN,
            })
            bPanels.EnQue(bIn)

            const aPanel = aPanels.DeQue()
            const bPanel = bPanels.DeQue()
            for (let at = 0; at < length; at += tileK) {
              const stepK = Math.min(tileK, length - at)
              const aTile = aTiles.AllocTensor()
              k.LoadData(aTile, aPanel.at(at), { rows, cols: stepK, srcStride: panelK })
              aTiles.EnQue(aTile)
              const bTile = bTiles.AllocTensor()
              k.LoadData(bTile, bPanel.at(at * pitchN), { rows: stepK, cols, srcStride: pitchN })
              bTiles.EnQue(bTile)
              k.Mmad(cTile, aTiles.DeQue(), bTiles.DeQue(), {
                m: rows,
                n: cols,
                k: stepK,
                accumulate: from + at > 0,
              })
              aTiles.FreeTensor(aTile)
              bTiles.FreeTensor(bTile)
            }
            aPanels.FreeTensor(aPanel)
            bPanels.FreeTensor(bPanel)
          }

          cTiles.EnQue(cTile)
          const done = cTiles.DeQue()
          if (staging) {
            // A coupled core has no FixPipe: the result leaves through UB.
            const staged = staging.AllocTensor()
            k.Fixpipe(staged, done, { m: rows, n: cols })
            staging.EnQue(staged)
            k.DataCopyPad(c.at(row * n + col), staging.DeQue(), { rows, cols, dstStride: n })
            staging.FreeTensor(staged)
          } else {
            k.Fixpipe(c.at(row * n + col), done, { m: rows, n: cols, dstStride: n })
          }
          cTiles.FreeTensor(done)
        }
      },
    }
  },
})
