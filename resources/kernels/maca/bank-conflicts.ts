import { defineKernel, int } from 'pipescope/maca'

const ROWS = 64
const COLUMNS = 32

const LAYOUTS = {
  'row-major': (row: number, column: number) => row * COLUMNS + column,
  padded: (row: number, column: number) => row * (COLUMNS + 1) + column,
  transposed: (row: number, column: number) => column * ROWS + row,
  swizzled: (row: number, column: number) => row * COLUMNS + (column ^ (row % COLUMNS)),
}

export default defineKernel({
  description:
    "Case 6, bank conflicts: each thread fills a row of a 64 x 32 array, and adds up another thread's.",
  chips: ['metax-c500'],
  variants: {
    'row-major': 'A column lies in one bank, so both transactions of a wave conflict 32 ways.',
    padded: 'A row pitch of 33 spreads a column over all banks, and takes more shared memory.',
    transposed: 'The array lies column by column.',
    swizzled: 'Column XOR (row mod 32) spreads a column over all banks, in the same space.',
  },
  params: { blocks: int(1664) },
  checkParams: { blocks: 3 },

  build({ variant, params: { blocks }, gm, shared }) {
    const x = gm.input('x', 'fp32', blocks * COLUMNS * ROWS)
    const y = gm.output('y', 'fp32', blocks * ROWS)
    const placeOf = LAYOUTS[variant]
    const array = shared.array('fp32', ROWS * (variant === 'padded' ? COLUMNS + 1 : COLUMNS))
    return {
      gridDim: blocks,
      blockDim: ROWS,
      registers: 48,
      reference(inputs) {
        const sums = new Float64Array(blocks * ROWS)
        inputs.x.forEach((value, at) => {
          sums[Math.floor(at / (COLUMNS * ROWS)) * ROWS + ROWS - 1 - (at % ROWS)] += value
        })
        return { y: sums }
      },
      wave(k) {
        const rows = k.lanes((lane) => k.firstThread + lane)
        const values = []
        for (let column = 0; column < COLUMNS; column++)
          values.push(k.load(x.at((k.blockIdx.x * COLUMNS + column) * ROWS), rows))
        for (let column = 0; column < COLUMNS; column++)
          k.store(array, (lane) => placeOf(k.firstThread + lane, column), values[column])
        k.syncthreads()
        for (let column = 0; column < COLUMNS; column++)
          values[column] = k.load(array, (lane) => placeOf(ROWS - 1 - k.firstThread - lane, column))
        let total = values[0]
        for (let column = 1; column < COLUMNS; column++) total = k.add(total, values[column])
        k.store(y.at(k.blockIdx.x * ROWS), rows, total)
      },
    }
  },
})
