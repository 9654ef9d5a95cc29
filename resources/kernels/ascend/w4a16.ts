import { cubeCores, defineKernel, int, isCoupled, requires, type Core } from 'pipescope/ascend'
import { dequantiseToL1, dequantiseToWorkspace, sumPartials } from './w4a16/vector-phases'
import { multiply } from './w4a16/multiply'
import { bestSplit, Plan, TILE_N } from './w4a16/plan'

const SCALE = 1 / 32
const ZERO_POINT = -1

export default defineKernel({
  description: 'C[m, n] = A[m, k] x s (W - z): fp16 activations by int4 weights, on decoupled cores.',
  chips: ['ascend-910b2', 'ascend-910b1', 'ascend-910b2c', 'ascend-910b3', 'ascend-910b4'],
  variants: {
    'split-k': 'Vector cores dequantise, cube cores multiply slices of K, and vector cores sum the slices.',
    'data-parallel': 'Each cube core takes all of K for its tiles of C, so few tiles leave cores idle.',
    fp16: 'The Split-K multiplication alone, on weights that are stored as fp16.',
  },
  params: {
    m: int(8, { description: 'Tokens in the batch' }),
    n: int(1536),
    k: int(16384),
    split: int(
      ({ chip, variant, params: { m, n, k } }) =>
        variant === 'data-parallel' ? 1 : bestSplit(cubeCores(chip), Number(m), Number(n), Number(k)),
      { max: 64, tune: [1, 2, 3, 4, 6, 8, 12, 24], description: 'Slices of K' },
    ),
  },
  checkParams: { m: 5, n: 150, k: 1100 },

  build({ chip, variant, params: { m, n, k: depth, split }, gm }) {
    requires(!isCoupled(chip), `This kernel needs separate cube and vector cores, and ${chip.id} has none.`)
    requires(
      variant !== 'data-parallel' || split === 1,
      'The data-parallel variant does not split K. Choose split-k, or leave split at 1.',
    )
    const plan = new Plan(m, n, depth, split, cubeCores(chip))
    const isQuantised = variant !== 'fp16'
    const isDirect = isQuantised && 'UB>L1' in chip.paths
    const hasWorkspace = isQuantised && !isDirect
    // Rounding a long fp32 sum to fp16 leaves an error that grows with its terms.
    const tolerance = { relative: 2e-3, absolute: 1e-4 * Math.sqrt(depth) }
    const a = gm.input('a', 'fp16', m * depth)
    const w = gm.input('w', isQuantised ? 'int4' : 'fp16', plan.weights)
    const c = gm.output('c', 'fp16', m * n, { tolerance })
    const dequantised = hasWorkspace ? gm.workspace('dequantised', 'fp16', plan.weights) : undefined
    const partials = plan.slices > 1 ? gm.workspace('partials', 'fp32', plan.slices * m * n) : undefined
    const quantised = { w, scale: SCALE, zeroPoint: ZERO_POINT }

    function vector(k: Core): void {
      if (isDirect) dequantiseToL1(k, plan, quantised)
      if (dequantised) {
        dequantiseToWorkspace(k, plan, quantised, dequantised)
        k.SyncAll()
      }
      if (!partials) return
      k.SyncAll()
      k.ResetBuffers()
      sumPartials(k, plan, partials, c)
    }

    return {
      blockDim: hasWorkspace ? cubeCores(chip) : plan.cubes,
      reference: (inputs) => ({
        c: Float64Array.from({ length: m * n }, (_, at) => {
          const [row, col] = [Math.floor(at / n), at % n]
          const column = Math.floor(col / TILE_N) * depth * TILE_N + (col % TILE_N)
          let total = 0
          for (let step = 0; step < depth; step++) {
            const stored = inputs.w[column + step * TILE_N]
            total += inputs.a[row * depth + step] * (isQuantised ? SCALE * (stored - ZERO_POINT) : stored)
          }
          return total
        }),
      }),
      cube(k) {
        if (dequantised) k.SyncAll()
        multiply(k, plan, a, isDirect ? undefined : (dequantised ?? w), partials ?? c)
        if (partials) k.SyncAll()
      },
      vector: isQuantised || partials ? vector : undefined,
    }
  },
})
