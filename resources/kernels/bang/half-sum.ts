import { defineKernel, int } from 'pipescope/bang'
import { CHIPS } from './shared/tiles'

const COLUMNS = 64
const TILE_ROWS = 256
/** The largest relative error of one rounding to half precision. */
const ROUNDOFF = 2 ** -11

export default defineKernel({
  description: 'The sums of 64 columns in half precision. --check reports the error of each way.',
  chips: CHIPS,
  variants: {
    plain: 'Adds each row to the sums. The error grows with the root of their number.',
    kahan: 'Carries the rounding error along: four operations a row, and an error of two roundings.',
  },
  params: { rows: int(2048, { multipleOf: TILE_ROWS }) },

  build({ variant, params: { rows }, gm }) {
    const x = gm.input('x', 'fp16', rows * COLUMNS, { fill: (_, random) => random() })
    const relative = ROUNDOFF * (variant === 'kahan' ? 2 : Math.sqrt(rows))
    const totals = gm.output('totals', 'fp16', COLUMNS, { tolerance: { relative, absolute: 0 } })
    return {
      type: 'BLOCK',
      reference(inputs) {
        const sums = new Float64Array(COLUMNS)
        inputs.x.forEach((value, at) => (sums[at % COLUMNS] += value))
        return { totals: sums }
      },
      kernel(k) {
        const tile = k.nram('fp16', TILE_ROWS * COLUMNS)
        const [even, odd, lost] = [0, 1, 2].map(() => k.nram('fp16', COLUMNS))
        k.__bang_write_zero(even, COLUMNS)
        k.__bang_write_zero(lost, COLUMNS)
        for (const turn of k.range(rows / TILE_ROWS)) {
          k.__memcpy(tile, x.at(turn * tile.length), 2 * tile.length, 'GDRAM2NRAM')
          for (let at = 0; at < TILE_ROWS; at++) {
            const row = tile.at(at * COLUMNS)
            const [sums, next] = at % 2 === 0 ? [even, odd] : [odd, even]
            if (variant === 'kahan') k.__bang_sub(row, row, lost, COLUMNS)
            k.__bang_add(next, sums, row, COLUMNS)
            if (variant === 'plain') continue
            k.__bang_sub(lost, next, sums, COLUMNS)
            k.__bang_sub(lost, lost, row, COLUMNS)
          }
        }
        k.__memcpy(totals, even, 2 * COLUMNS, 'NRAM2GDRAM')
      },
    }
  },
})
