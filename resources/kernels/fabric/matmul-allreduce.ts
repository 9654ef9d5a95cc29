import { ALGORITHMS, choice, defineKernel, int, requires } from 'pipescope/fabric'
import matmul from '../ascend/matmul'

export default defineKernel({
  description:
    'Tensor-parallel C = A x B: each rank multiplies its part of K, and an AllReduce sums the results.',
  chips: ['910b4-mesh8', '910b4-2x8', 'switch8'],
  variants: {
    sequential: 'The whole matmul, then the whole AllReduce.',
    overlapped: 'C is cut into bands of rows. One queue reduces a band while another multiplies the next.',
  },
  params: {
    m: int(4096),
    n: int(4096),
    k: int(16384, { description: 'Over all ranks' }),
    bands: int(({ variant }) => (variant === 'overlapped' ? 4 : 1), { tune: [1, 2, 4, 8, 16] }),
    algorithm: choice(ALGORITHMS, 'direct', { tune: ALGORITHMS }),
  },
  checkParams: { m: 64, n: 24, k: 160 },

  build({ job, variant, params: { m, n, k, bands, algorithm } }) {
    requires(k % job.ranks === 0, `k must be a multiple of the ${job.ranks} ranks.`)
    requires(m % bands === 0, 'm must be a multiple of bands.')
    const [rows, depth] = [m / bands, k / job.ranks]
    const a = job.input('a', 'fp16', m * depth)
    const b = job.input('b', 'fp16', depth * n)
    const partial = job.workspace('partial', 'fp16', m * n)
    // Each rank's result is rounded to fp16, and so is each step of the sum.
    const c = job.output('c', 'fp16', m * n, {
      tolerance: { relative: 4e-3, absolute: 2e-3 * Math.sqrt(k * job.ranks) },
    })
    return {
      reference(inputs) {
        const sums = new Float64Array(m * n)
        for (const [rank, left] of inputs.a.entries())
          for (let at = 0; at < m * depth; at++)
            for (let col = 0; col < n; col++)
              sums[Math.floor(at / depth) * n + col] += left[at] * inputs.b[rank][(at % depth) * n + col]
        return { c: inputs.a.map(() => sums) }
      },
      host(h) {
        const [compute, communication] = [h.queue('compute'), h.queue('communication')]
        const reduce = (band: number): void => {
          communication.wait(compute.record(h.event('matmul')))
          const [from, to] = [partial, c].map((buffer) => buffer.slice(band * rows * n, rows * n))
          communication.allReduce(from, to, { algorithm })
        }
        for (let band = 0; band < bands; band++) {
          compute.launch(matmul, {
            name: 'matmul',
            params: { m: rows, n, k: depth },
            args: {
              a: a.slice(band * rows * depth, rows * depth),
              b,
              c: partial.slice(band * rows * n, rows * n),
            },
          })
          if (variant === 'overlapped') reduce(band)
        }
        for (let band = 0; variant === 'sequential' && band < bands; band++) reduce(band)
        h.synchronize()
      },
    }
  },
})
