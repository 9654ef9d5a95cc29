import { ceilDiv, choice, defineKernel, int, real, vectorCores } from 'pipescope/ascend'
import { Norm } from './pdist/norm'
import { distances, pairCount } from './pdist/pairs'
import { hugeTiling, normalTiling, rowsPerBatch } from './pdist/tilings'

export default defineKernel({
  description: 'The p-norm distance of every pair of n rows of length m, in the order of torch.pdist.',
  chips: ['ascend-910b4', 'ascend-910b1', 'ascend-910b2', 'ascend-910b2c', 'ascend-910b3'],
  variants: {
    tuned: 'Keeps row i, or a chunk of it, in UB for several rows j, and reduces on the vector unit alone.',
    'library-reduce': "Reduces with the library's routine, which waits for the scalar unit at every pair.",
    'no-reuse': 'Loads row i again for every pair.',
  },
  params: {
    n: int(2024, { min: 2, description: 'Rows' }),
    m: int(3000, { description: 'Elements in a row' }),
    p: real(2, { min: 0, description: 'The norm: 0, 1, 2, inf, or any other through the power routine' }),
    dtype: choice(['fp16', 'fp32']),
    reuse: int(8, {
      max: 64,
      tune: [1, 2, 4, 8, 16, 32],
      description: 'Rows j for each chunk of row i, where whole rows do not fit in UB',
    }),
    magnitude: real(({ params }) => (Number(params.p) >= 2 ? 200 : 1), {
      min: 0,
      max: 65504,
      description: 'The largest input under --check. At 200, squares overflow fp16',
    }),
  },
  checkParams: { n: 37, m: 169 },

  build({ chip, variant, params: { n, m, p, dtype, reuse, magnitude }, gm }) {
    const pairs = pairCount(n)
    const x = gm.input('x', dtype, n * m, { fill: (_, random) => (2 * random() - 1) * magnitude })
    const y = gm.output('y', dtype, pairs)
    const perCore = ceilDiv(pairs, vectorCores(chip))
    const batch = variant === 'no-reuse' ? 0 : rowsPerBatch(chip, m, p, dtype)

    return {
      blockDim: ceilDiv(pairs, perCore),
      sampledIterations: batch > 0 ? 32 : 12,
      reference: (inputs) => ({ y: distances(inputs.x, n, m, p) }),
      vector(k) {
        const first = k.GetBlockIdx() * perCore
        const job = { x, y, n, m, p, first, end: Math.min(pairs, first + perCore) }
        const normOf = (length: number): Norm => new Norm(k, p, dtype, length, variant === 'library-reduce')
        if (batch > 0) normalTiling(k, job, normOf, batch)
        else hugeTiling(k, job, normOf, variant === 'no-reuse' ? 1 : reuse)
      },
    }
  },
})
