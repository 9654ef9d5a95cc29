import { ceilDiv, defineKernel, int } from 'pipescope/maca'
import { BLOCK_THREADS, lanesUpTo } from './shared/threads'

export default defineKernel({
  description: 'The sum of each row. A wave takes a row, and halves its lanes until one is left.',
  chips: ['metax-c500'],
  variants: {
    shuffle: 'Lanes exchange registers: 6 steps in a wave of 64, and 5 in a wave of 32.',
    'shared-tree': 'Each step goes through shared memory, with a barrier.',
  },
  params: { rows: int(16384), columns: int(128) },
  checkParams: { rows: 21, columns: 150 },

  build({ variant, params: { rows, columns }, gm, shared, device }) {
    const x = gm.input('x', 'fp32', rows * columns)
    const sums = gm.output('sums', 'fp32', rows)
    const tree = variant === 'shared-tree' ? shared.array('fp32', BLOCK_THREADS) : undefined
    const blockRows = BLOCK_THREADS / device.waveWidth
    return {
      gridDim: ceilDiv(rows, blockRows),
      blockDim: BLOCK_THREADS,
      registers: 16,
      reference(inputs) {
        const totals = new Float64Array(rows)
        inputs.x.forEach((value, at) => (totals[Math.floor(at / columns)] += value))
        return { sums: totals }
      },
      wave(k) {
        const row = k.blockIdx.x * blockRows + k.waveIdx
        if (row >= rows) return
        let total = k.constant('fp32', 0)
        for (const turn of k.range(ceilDiv(columns, k.waveSize))) {
          const column = turn * k.waveSize
          total = k.add(total, k.load(x.at(row * columns + column), lanesUpTo(columns - column)))
        }
        for (let distance = k.waveSize / 2; distance >= 1; distance /= 2) {
          if (tree) {
            k.store(tree.at(k.firstThread), lanesUpTo(2 * distance), total)
            k.syncthreads()
            total = k.add(total, k.load(tree.at(k.firstThread + distance), lanesUpTo(distance)))
          } else {
            total = k.add(total, k.shuffleDown(total, distance))
          }
        }
        k.store(sums.at(row), lanesUpTo(1), total)
      },
    }
  },
})
