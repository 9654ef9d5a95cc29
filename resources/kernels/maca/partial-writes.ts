import { ceilDiv, defineKernel, int } from 'pipescope/maca'
import { BLOCK_THREADS, firstThreadOf, lanesUpTo } from './shared/threads'

const FIELDS = 3

export default defineKernel({
  description: 'Case 5, partial writes: packs three arrays into one array of {x, y, z}.',
  chips: ['metax-c500'],
  variants: {
    strided: 'Each store writes one field, and so a third of every ECC unit that it touches.',
    staged: 'The points are put together in shared memory, and each store fills its units.',
  },
  params: { n: int(1 << 20) },
  checkParams: { n: 1000 },

  build({ variant, params: { n }, gm, shared }) {
    const fields = gm.input('fields', 'fp32', FIELDS * n)
    const points = gm.output('points', 'fp32', FIELDS * n)
    const stage = variant === 'staged' ? shared.array('fp32', FIELDS * BLOCK_THREADS) : undefined
    return {
      gridDim: ceilDiv(n, BLOCK_THREADS),
      blockDim: BLOCK_THREADS,
      registers: 16,
      reference: (inputs) => ({
        points: inputs.fields.map((_, at) => inputs.fields[(at % FIELDS) * n + Math.floor(at / FIELDS)]),
      }),
      wave(k) {
        const first = firstThreadOf(k)
        const [dense, strided] = [1, FIELDS].map((stride) => k.lanes(lanesUpTo(n - first, stride)))
        const values = []
        for (let field = 0; field < FIELDS; field++) values.push(k.load(fields.at(field * n + first), dense))
        const packed = stage ? stage.at(k.firstThread * FIELDS) : points.at(first * FIELDS)
        for (let field = 0; field < FIELDS; field++) k.store(packed.at(field), strided, values[field])
        for (let at = 0; stage && at < FIELDS * k.waveSize; at += k.waveSize) {
          const lanes = k.lanes(lanesUpTo((n - first) * FIELDS - at))
          k.store(points.at(first * FIELDS + at), lanes, k.load(packed.at(at), lanes))
        }
      },
    }
  },
})
