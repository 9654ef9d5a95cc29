import {
  ceilDiv,
  choice,
  CLUSTER_CORES,
  clustersOf,
  defineKernel,
  DTYPE_BYTES,
  int,
  isFloat,
  MATRIX_SIDE,
  type Dtype,
} from 'pipescope/bang'
import { product } from '../ppl/shared/product'
import { CHIPS, PIPELINING } from './shared/tiles'

const SIDE = { multipleOf: MATRIX_SIDE }

export default defineKernel({
  description: 'C[m, n] = A[m, k] x B, with B stored as [n, k] and C in fp32.',
  chips: CHIPS,
  variants: {
    mlp: 'One core, and one __bang_mlp for each row of A.',
    conv: 'One core, and one 1 x 1 convolution for each tile.',
    union: 'Convolutions on every cluster, pipelined.',
  },
  defaultVariant: 'union',
  params: {
    m: int(1024),
    n: int(1024, SIDE),
    k: int(1024, SIDE),
    dtype: choice(['int8', 'int16', 'fp16', 'bf16', 'fp32'], 'int8', {
      description: 'Floats need the MLU370',
    }),
    tileM: int(128, { tune: [32, 64, 128, 192] }),
    tileN: int(256, { ...SIDE, tune: [64, 128, 256] }),
    tileK: int(({ params }) => 512 / DTYPE_BYTES[params.dtype as Dtype], { ...SIDE, tune: [128, 256, 512] }),
  },
  checkParams: { m: 20, n: 192, k: 320, tileM: 8, tileN: 128, tileK: 128 },

  build({ chip, variant, params, gm }) {
    const { m, n, k: depth, dtype, tileM, tileN, tileK } = params
    const a = gm.input('a', dtype, m * depth)
    const b = gm.input('b', dtype, n * depth)
    const c = gm.output('c', 'fp32', m * n)
    const size = DTYPE_BYTES[dtype]
    const across = ceilDiv(n, tileN)
    const tiles = ceilDiv(m, tileM) * across
    const isUnion = variant === 'union'
    const position = isFloat(dtype) ? [] : [0]
    return {
      type: isUnion ? 'UNION1' : 'BLOCK',
      dim: isUnion ? clustersOf(chip) * CLUSTER_CORES : 1,
      flags: isUnion ? PIPELINING : '-O2',
      reference: (inputs) => ({ c: product(inputs, params, true) }),
      kernel(k) {
        if (k.__is_mpu()) return
        const [sums, left] = [k.nram('fp32', tileM * tileN), k.nram(dtype, tileM * tileK)]
        const weights = k.wram(dtype, tileN * tileK)
        for (const turn of k.range(ceilDiv(tiles - k.taskId, k.taskDim))) {
          const tile = turn * k.taskDim + k.taskId
          const [top, first] = [Math.floor(tile / across) * tileM, (tile % across) * tileN]
          const [rows, cols] = [Math.min(tileM, m - top), Math.min(tileN, n - first)]
          k.__bang_write_zero(sums, rows * cols)
          for (const step of k.range(ceilDiv(depth, tileK))) {
            const from = step * tileK
            const deep = Math.min(tileK, depth - from)
            const bytes = deep * size
            k.__memcpy(left, a.at(top * depth + from), bytes, 'GDRAM2NRAM', bytes, depth * size, rows - 1)
            k.__memcpy(
              weights,
              b.at(first * depth + from),
              bytes,
              'GDRAM2WRAM',
              bytes,
              depth * size,
              cols - 1,
            )
            if (variant !== 'mlp') {
              k.__bang_conv_partial(sums, left, weights, sums, deep, rows, 1, 1, 1, 1, 1, cols, ...position)
              continue
            }
            for (let row = 0; row < rows; row++)
              k.__bang_mlp(
                sums.at(row * cols),
                left.at(row * deep),
                sums.at(row * cols),
                weights,
                cols,
                deep,
                0,
              )
          }
          k.__memcpy(c.at(top * n + first), sums, 4 * cols, 'NRAM2GDRAM', 4 * n, 4 * cols, rows - 1)
        }
      },
    }
  },
})
