import { ceilDiv, defineKernel, int } from 'pipescope/maca'

export default defineKernel({
  description:
    'Case 7, latency hiding: each wave loads, computes for a third as long as the load took, and repeats.',
  chips: ['metax-c500'],
  variants: {
    'one-wave': 'One wave on each scheduler, whose vector unit works a quarter of the time.',
    'four-waves': 'Four waves on each scheduler. One computes while three wait.',
  },
  params: {
    n: int(104 << 16),
    waves: int(({ variant }) => (variant === 'one-wave' ? 1 : 4), {
      description: 'On each scheduler.',
      tune: [1, 2, 3, 4, 6, 8],
    }),
    work: int(36, { description: 'Vector instructions for each load.' }),
  },
  checkParams: { n: 60_000, waves: 1 },

  build({ params: { n, waves, work }, gm, device }) {
    const blockDim = device.schedulers * device.waveWidth
    const gridDim = device.processors * waves
    const threads = gridDim * blockDim
    const x = gm.input('x', 'fp32', n)
    const y = gm.output('y', 'fp32', threads)
    return {
      gridDim,
      blockDim,
      registers: 16,
      reference(inputs) {
        const sums = new Float64Array(threads)
        inputs.x.forEach((value, at) => (sums[at % threads] += Math.sin(value)))
        return { y: sums }
      },
      wave(k) {
        const first = k.blockIdx.x * blockDim + k.firstThread
        const all = k.lanes((lane) => lane)
        let total = k.constant('fp32', 0)
        for (const turn of k.range(ceilDiv(n - first, threads), { period: 1 })) {
          const at = turn * threads + first
          const value = k.load(
            x.at(at),
            at + k.waveSize <= n ? all : (lane) => (at + lane < n ? lane : undefined),
          )
          total = k.compute(work, (sum, angle) => sum + Math.sin(angle), total, value)
        }
        k.store(y.at(first), all, total)
      },
    }
  },
})
