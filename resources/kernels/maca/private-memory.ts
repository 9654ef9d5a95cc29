import { ceilDiv, defineKernel, int, type Value } from 'pipescope/maca'
import { BLOCK_THREADS, firstThreadOf, lanesUpTo } from './shared/threads'

export default defineKernel({
  description:
    'Case 3, private memory: each thread fills a small array, and picks one entry by a run-time index.',
  chips: ['metax-c500'],
  variants: {
    'runtime-index': 'The index is not known to the compiler, so the array lies in private memory.',
    select: 'Every index is a constant and a select picks the entry, so the array stays in registers.',
  },
  params: { n: int(1 << 22), entries: int(2, { max: 100 }), pick: int(1, { min: 0 }) },
  checkParams: { n: 1000 },

  build({ variant, params: { n, entries, pick }, gm, stack }) {
    const x = gm.input('x', 'fp32', n)
    const y = gm.output('y', 'fp32', n)
    const array = variant === 'runtime-index' ? stack.array('fp32', entries) : undefined
    const index = pick % entries
    return {
      gridDim: ceilDiv(n, BLOCK_THREADS),
      blockDim: BLOCK_THREADS,
      registers: 16,
      reference: (inputs) => ({ y: inputs.x.map((value) => value + index) }),
      wave(k) {
        const first = firstThreadOf(k)
        const lanes = k.lanes(lanesUpTo(n - first))
        const own = k.lanes(lanesUpTo(n - first, 0))
        const value = k.load(x.at(first), lanes)
        let picked: Value = value
        for (let at = 0; at < entries; at++) {
          const entry = k.add(value, at)
          if (array) k.store(array.at(at), own, entry)
          else picked = k.compute(1, (next, last) => (at === index ? next : last), entry, picked)
        }
        if (array) picked = k.load(array.at(index), own)
        k.store(y.at(first), lanes, picked)
      },
    }
  },
})
