import { ceilDiv, cubeCores, defineKernel, FRACTAL, int, isCoupled } from 'pipescope/ascend'

/** Few enough that the cores' own pipes are the limit, not the memory that they share. */
const DEFAULT_CORES = 4
const TILE_N = 64
const TILE_K = 256

export default defineKernel({
  description:
    'y[batch, outputs] = x[batch, inputs] x w[inputs, outputs], for a small batch. After the component-roofline study (ASPLOS 2025).',
  chips: ['ascend-910a', 'ascend-910b1', 'ascend-910b2', 'ascend-910b2c', 'ascend-910b3', 'ascend-910b4'],
  variants: {
    baseline: 'Loads the weights 16 rows at a time.',
    itg: 'Loads a whole tile of the weights with one copy.',
  },
  defaultVariant: 'itg',
  params: {
    batch: int(16, { max: 64 }),
    inputs: int(2048, { multipleOf: FRACTAL }),
    outputs: int(4096, { multipleOf: FRACTAL }),
    cores: int(({ chip }) => Math.min(DEFAULT_CORES, cubeCores(chip)), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { batch: 5, inputs: 560, outputs: 208, cores: 2 },

  build({ chip, variant, params: { batch, inputs, outputs, cores }, gm }) {
    const x = gm.input('x', 'fp16', batch * inputs)
    const w = gm.input('w', 'fp16', inputs * outputs)
    const y = gm.output('y', 'fp16', batch * outputs)
    const rowsPerCopy = variant === 'itg' ? TILE_K : FRACTAL

    return {
      blockDim: cores,
      reference: (values) => ({
        y: Float64Array.from({ length: y.length }, (_, at) => {
          const [sample, output] = [Math.floor(at / outputs), at % outputs]
          let total = 0
          for (let input = 0; input < inputs; input++)
            total += values.x[sample * inputs + input] * values.w[input * outputs + output]
          return total
        }),
      }),
      cube(k) {
        const samples = k.TBuf('L1', 'fp16', batch * inputs)
        const weights = k.TQue('B1', 3, 'fp16', TILE_K * TILE_N)
        const aTiles = k.TQue('A2', 2, 'fp16', batch * TILE_K)
        const bTiles = k.TQue('B2', 2, 'fp16', TILE_K * TILE_N)
        const sums = k.TQue('CO1', 2, 'fp32', batch * TILE_N)
        const staging = isCoupled(chip) ? k.TQue('VECOUT', 2, 'fp16', batch * TILE_N) : undefined

        // The flag of the first weights covers this load too.
        k.DataCopy(samples, x, batch * inputs)
        for (const turn of k.range(Math.max(0, ceilDiv(ceilDiv(outputs, TILE_N) - k.GetBlockIdx(), cores)))) {
          const col = (turn * cores + k.GetBlockIdx()) * TILE_N
          const cols = Math.min(TILE_N, outputs - col)
          const sum = sums.AllocTensor()
          for (const step of k.range(ceilDiv(inputs, TILE_K), { period: 6 })) {
            const from = step * TILE_K
            const depth = Math.min(TILE_K, inputs - from)
            const panel = weights.AllocTensor()
            for (let row = 0; row < depth; row += rowsPerCopy) {
              const shape = { rows: Math.min(rowsPerCopy, depth - row), cols, srcStride: outputs }
              k.DataCopy(panel.at(row * cols), w.at((from + row) * outputs + col), shape)
            }
            weights.EnQue(panel)

            const bTile = bTiles.AllocTensor()
            k.LoadData(bTile, weights.DeQue(), { rows: depth, cols })
            weights.FreeTensor(panel)
            bTiles.EnQue(bTile)
            const aTile = aTiles.AllocTensor()
            k.LoadData(aTile, samples.at(from), { rows: batch, cols: depth, srcStride: inputs })
            aTiles.EnQue(aTile)
            k.Mmad(sum, aTiles.DeQue(), bTiles.DeQue(), { m: batch, n: cols, k: depth, accumulate: step > 0 })
            aTiles.FreeTensor(aTile)
            bTiles.FreeTensor(bTile)
          }

          sums.EnQue(sum)
          if (staging) {
            const staged = staging.AllocTensor()
            k.Fixpipe(staged, sums.DeQue(), { m: batch, n: cols })
            staging.EnQue(staged)
            k.DataCopy(y.at(col), staging.DeQue(), { rows: batch, cols, dstStride: outputs })
            staging.FreeTensor(staged)
          } else {
            k.Fixpipe(y.at(col), sums.DeQue(), { m: batch, n: cols, dstStride: outputs })
          }
          sums.FreeTensor(sum)
        }
      },
    }
  },
})
