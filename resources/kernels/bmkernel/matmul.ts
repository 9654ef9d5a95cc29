import { ceilDiv, clamp, defineKernel, int, type LocalTensor } from 'pipescope/bmkernel'
import { ORDERS, runTiles, saturate } from './shared/schedule'

type Place = Record<'tile' | 'top' | 'first' | 'from' | 'rows' | 'cols' | 'deep', number> & {
  isLast: boolean
}

export default defineKernel({
  description: 'C[m, n] = (A[m, k] x B[k, n]) >> shift in int8. Partial sums are kept shifted, in 16 bits.',
  variants: ORDERS,
  defaultVariant: 'parallel',
  params: {
    m: int(1024),
    n: int(1024),
    k: int(1024),
    shift: int(7, { min: 0, max: 31 }),
    tileM: int(128, { tune: [32, 64, 128] }),
    tileN: int(512, { tune: [128, 256, 512] }),
    tileK: int(512, { tune: [128, 256, 512] }),
  },
  checkParams: { m: 20, n: 40, k: 70, shift: 6, tileM: 8, tileN: 32, tileK: 32 },

  build({ variant, params: { m, n, k: depth, shift, tileM, tileN, tileK }, gm }) {
    const [a, b, c] = [
      gm.input('a', 'int8', m * depth),
      gm.input('b', 'int8', depth * n),
      gm.output('c', 'int8', m * n),
    ]
    const [across, chunks] = [ceilDiv(n, tileN), ceilDiv(depth, tileK)]

    function placeOf(step: number): Place {
      const tile = Math.floor(step / chunks)
      const [top, first, from] = [
        Math.floor(tile / across) * tileM,
        (tile % across) * tileN,
        (step % chunks) * tileK,
      ]
      const [rows, cols, deep] = [
        Math.min(tileM, m - top),
        Math.min(tileN, n - first),
        Math.min(tileK, depth - from),
      ]
      return { tile, top, first, from, rows, cols, deep, isLast: from + deep === depth }
    }

    function resultAt(inputs: Record<string, Float64Array>, row: number, column: number): number {
      let kept = 0
      for (let from = 0; from < depth; from += tileK) {
        let sum = 0
        for (let at = from; at < Math.min(depth, from + tileK); at++)
          sum += inputs.a[row * depth + at] * inputs.b[at * n + column]
        kept = clamp(kept + (sum >> shift), -32768, 32767)
      }
      return saturate(kept)
    }

    return {
      reference: (inputs) => ({
        c: Array.from({ length: m * n }, (_, at) => resultAt(inputs, Math.floor(at / n), at % n)),
      }),
      kernel(k) {
        const pair = (rows: number, cols: number): LocalTensor[] =>
          [0, 1].map(() => k.tl_alloc([rows, cols], 'FMT_I8', 'CTRL_AL'))
        const [lefts, rights, results] = [pair(tileM, tileK), pair(tileK, tileN), pair(2 * tileM, tileN)]
        const stages = {
          load(step: number): void {
            const { top, first, from, rows, cols, deep } = placeOf(step)
            k.gdma_load_stride(lefts[step % 2].view([rows, deep]), a.at(top * depth + from), [depth])
            k.gdma_load_stride(rights[step % 2].view([deep, cols]), b.at(from * n + first), [n])
          },
          compute(step: number): void {
            const { tile, from, rows, cols, deep, isLast } = placeOf(step)
            k.tpu_matrix_mac({
              res: results[tile % 2].view([chunks > 1 ? 2 * rows : rows, cols]),
              left: lefts[step % 2].view([rows, deep]),
              right: rights[step % 2].view([deep, cols]),
              lshift_width: shift,
              rshift_width: shift,
              res_is_int8: isLast,
              ctrls: from > 0 ? 'CTRL_RA' : 'CTRL_NULL',
            })
          },
          store(step: number): void {
            const { tile, top, first, rows, cols, isLast } = placeOf(step)
            if (isLast) k.gdma_store_stride(results[tile % 2].view([rows, cols]), c.at(top * n + first), [n])
          },
        }
        runTiles(k, variant, ceilDiv(m, tileM) * across * chunks, stages, 2 * chunks)
      },
    }
  },
})
