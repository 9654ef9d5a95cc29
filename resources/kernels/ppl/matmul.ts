import { ceilDiv, choice, coresOf, defineKernel, int, isFloat, type Dim4 } from 'pipescope/ppl'
import { product } from './shared/product'

const matrix = (rows: number, columns: number): Dim4 => [1, rows, 1, columns]

export default defineKernel({
  description: 'C[m, n] = A[m, k] x B[k, n], with rows on the lanes and C in 32 bits.',
  chips: ['bm1690', 'bm1684x', 'bm1688', 'sg2380'],
  variants: {
    plain: 'One core, whose loads wait for the product before.',
    pipelined: 'enable_pipeline overlaps them.',
    'multi-core': 'The cores take tiles in turn.',
  },
  defaultVariant: 'multi-core',
  params: {
    m: int(1024),
    n: int(1024),
    k: int(1024),
    dtype: choice(['fp16', 'bf16', 'fp32', 'int8']),
    tileM: int(256, { tune: [64, 128, 256, 512] }),
    tileN: int(512, { tune: [128, 256, 512, 1024] }),
    tileK: int(256, { tune: [64, 128, 256, 512] }),
  },
  checkParams: { m: 70, n: 40, k: 50, tileM: 64, tileN: 16, tileK: 16 },

  build({ chip, variant, params, gm }) {
    const { m, n, k: depth, dtype, tileM, tileN, tileK } = params
    const wide = isFloat(dtype) ? 'fp32' : 'int32'
    const [a, b, c] = [
      gm.input('a', dtype, m * depth),
      gm.input('b', dtype, depth * n),
      gm.output('c', wide, m * n),
    ]
    const across = ceilDiv(n, tileN)
    const tiles = ceilDiv(m, tileM) * across
    return {
      cores: variant === 'multi-core' ? Math.min(tiles, coresOf(chip)) : 1,
      reference: (inputs) => ({ c: product(inputs, params) }),
      kernel(k) {
        for (const turn of k.range(ceilDiv(tiles - k.get_core_index(), k.get_core_num()))) {
          const tile = turn * k.get_core_num() + k.get_core_index()
          const [top, first] = [Math.floor(tile / across) * tileM, (tile % across) * tileN]
          const [rows, cols] = [Math.min(tileM, m - top), Math.min(tileN, n - first)]
          const sums = k.make_tensor(wide, matrix(tileM, tileN), matrix(rows, cols))
          for (const step of k.range(ceilDiv(depth, tileK))) {
            if (variant !== 'plain') k.enable_pipeline()
            const from = step * tileK
            const deep = Math.min(tileK, depth - from)
            const left = k.make_tensor(dtype, matrix(tileM, tileK), matrix(rows, deep))
            const right = k.make_tensor(dtype, matrix(tileK, tileN), matrix(deep, cols))
            k.dma.load(left, k.gtensor(matrix(m, depth), a).sub_view(left.shape, [0, top, 0, from]))
            k.dma.load(right, k.gtensor(matrix(depth, n), b).sub_view(right.shape, [0, from, 0, first]))
            k.tiu.mm(sums, left, right, step > 0)
          }
          k.dma.store(k.gtensor(matrix(m, n), c).sub_view(sums.shape, [0, top, 0, first]), sums)
        }
      },
    }
  },
})
