import { ceilDiv, choice, defineKernel, DTYPE_BYTES, int, MAX_LANE_BYTES, type Wave } from 'pipescope/maca'
import { BLOCK_THREADS, firstThreadOf, lanesUpTo } from './shared/threads'

export default defineKernel({
  description: 'z = x + y',
  chips: ['metax-c500'],
  variants: {
    narrow: 'Each thread adds one element.',
    wide: 'Each thread moves 16 bytes at once, so fewer waves keep more in flight.',
  },
  defaultVariant: 'wide',
  params: { n: int(1 << 24), dtype: choice(['fp16', 'bf16', 'fp32', 'int32']) },
  checkParams: { n: 5003 },

  build({ variant, params: { n, dtype }, gm }) {
    const x = gm.input('x', dtype, n)
    const y = gm.input('y', dtype, n)
    const z = gm.output('z', dtype, n)
    const perThread = variant === 'wide' ? MAX_LANE_BYTES / DTYPE_BYTES[dtype] : 1

    function add(k: Wave, first: number, threads: number, length: number): void {
      const lanes = k.lanes(lanesUpTo(threads, length))
      const left = k.load(x.at(first), lanes, length)
      const right = k.load(y.at(first), lanes, length)
      k.store(z.at(first), lanes, k.add(left, right))
    }

    return {
      gridDim: ceilDiv(n, BLOCK_THREADS * perThread),
      blockDim: BLOCK_THREADS,
      registers: 24,
      reference: (inputs) => ({ z: inputs.x.map((value, at) => value + inputs.y[at]) }),
      wave(k) {
        const first = firstThreadOf(k) * perThread
        const count = Math.min(n - first, k.waveSize * perThread)
        const rest = count % perThread
        if (count >= perThread) add(k, first, Math.floor(count / perThread), perThread)
        if (rest > 0) add(k, first + count - rest, rest, 1)
      },
    }
  },
})
