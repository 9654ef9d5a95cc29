import { ceilDiv, defineKernel, int } from 'pipescope/maca'
import { BLOCK_THREADS, firstThreadOf, lanesUpTo } from './shared/threads'

export default defineKernel({
  description: 'Case 2, occupancy: y = exp(x), compiled with many registers or with few.',
  chips: ['metax-c500'],
  variants: {
    'many-registers': '152 registers allow 3 waves on a scheduler, too few to keep the memory busy.',
    'few-registers': '64 registers allow all 8.',
  },
  params: {
    n: int(1 << 22),
    threads: int(BLOCK_THREADS, { description: 'Of a block.', tune: [64, 128, 256, 512] }),
    registers: int(({ variant }) => (variant === 'many-registers' ? 152 : 64)),
    sharedBytes: int(0, { min: 0, description: 'Shared memory that each block holds and does not use.' }),
  },
  checkParams: { n: 1000 },

  build({ params: { n, threads, registers, sharedBytes }, gm, shared }) {
    const x = gm.input('x', 'fp32', n)
    const y = gm.output('y', 'fp32', n)
    shared.array('uint8', sharedBytes)
    return {
      gridDim: ceilDiv(n, threads),
      blockDim: threads,
      registers,
      reference: (inputs) => ({ y: inputs.x.map(Math.exp) }),
      wave(k) {
        const first = firstThreadOf(k)
        const lanes = k.lanes(lanesUpTo(n - first))
        const value = k.load(x.at(first), lanes)
        k.store(y.at(first), lanes, k.exp(value))
      },
    }
  },
})
