import { CLUSTER_CORES, defineKernel, int, VECTOR_BYTES } from 'pipescope/bang'
import { CHIPS } from './shared/tiles'

/** Two rounds of __bang_reduce_sum bring a tile of 32 x 32 floats down to one. */
const LANES = VECTOR_BYTES / 4
const TILE = LANES * LANES
const TILE_BYTES = 4 * TILE

export default defineKernel({
  description: 'The sum of a vector on the four cores of one cluster.',
  chips: CHIPS,
  variants: { gdram: 'The partial sums meet in GDRAM.', sram: "They meet in the cluster's SRAM." },
  defaultVariant: 'sram',
  params: { n: int(16384, { multipleOf: CLUSTER_CORES * TILE }) },
  checkParams: { n: 8192 },

  build({ variant, params: { n }, gm }) {
    const x = gm.input('x', 'fp32', n)
    const total = gm.output('total', 'fp32', 1)
    const inGdram = variant === 'gdram' ? gm.workspace('partials', 'fp32', CLUSTER_CORES * TILE) : undefined
    return {
      type: 'UNION1',
      reference: (inputs) => ({ total: [inputs.x.reduce((sum, value) => sum + value)] }),
      kernel(k) {
        const partials = inGdram ?? k.sram('fp32', CLUSTER_CORES * TILE)
        const [sums, tile] = [k.nram('fp32', CLUSTER_CORES * TILE), k.nram('fp32', TILE)]
        k.__bang_write_zero(sums, TILE)
        for (const turn of k.range(n / TILE / CLUSTER_CORES)) {
          k.__memcpy(tile, x.at((turn * CLUSTER_CORES + k.taskId) * TILE), TILE_BYTES, 'GDRAM2NRAM')
          k.__bang_add(sums, sums, tile, TILE)
        }
        k.__memcpy(partials.at(k.taskId * TILE), sums, TILE_BYTES, inGdram ? 'NRAM2GDRAM' : 'NRAM2SRAM')
        k.__sync_cluster()
        if (k.coreId !== 0) return
        k.__memcpy(sums, partials, CLUSTER_CORES * TILE_BYTES, inGdram ? 'GDRAM2NRAM' : 'SRAM2NRAM')
        for (let core = 1; core < CLUSTER_CORES; core++) k.__bang_add(sums, sums, sums.at(core * TILE), TILE)
        k.__bang_reduce_sum(sums, sums, TILE)
        k.__memcpy(tile, sums, 4, 'NRAM2NRAM', 4, VECTOR_BYTES, LANES - 1)
        k.__bang_reduce_sum(tile, tile, LANES)
        k.__memcpy(total, tile, 4, 'NRAM2GDRAM')
      },
    }
  },
})
