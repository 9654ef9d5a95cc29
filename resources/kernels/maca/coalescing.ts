import { ceilDiv, defineKernel, int } from 'pipescope/maca'
import { BLOCK_THREADS, firstThreadOf, lanesUpTo } from './shared/threads'

export default defineKernel({
  description: 'Case 4, coalescing: copies the x of each point.',
  chips: ['metax-c500'],
  variants: {
    structures: 'An array of {x, y, z}. A load uses a third of each line.',
    arrays: 'One array for each field. A load uses all of each line.',
  },
  params: { n: int(1 << 22), fields: int(3) },
  checkParams: { n: 1000 },

  build({ variant, params: { n, fields }, gm }) {
    const points = gm.input('points', 'fp32', n * fields)
    const x = gm.output('x', 'fp32', n)
    const stride = variant === 'structures' ? fields : 1
    return {
      gridDim: ceilDiv(n, BLOCK_THREADS),
      blockDim: BLOCK_THREADS,
      registers: 8,
      reference: (inputs) => ({ x: Array.from({ length: n }, (_, at) => inputs.points[at * stride]) }),
      wave(k) {
        const first = firstThreadOf(k)
        const value = k.load(points.at(first * stride), lanesUpTo(n - first, stride))
        k.store(x.at(first), lanesUpTo(n - first), value)
      },
    }
  },
})
