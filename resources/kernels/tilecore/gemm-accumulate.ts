import { ceilDiv, defineKernel, int, mmaShape, type Tile } from 'pipescope/tilecore'
import { declareProduct, multiplied, operandParams, operandsIn } from './shared/product'

export default defineKernel({
  description: 'A GEMM that finishes one tile of C at a time, accumulating along K.',
  chips: ['tilecore'],
  variants: {
    rolled: 'One register for A and one for B, so each load waits for the MMA before it.',
    unrolled: 'Each of several steps has its own registers.',
    'two-columns': 'Accumulates two tiles in turn, and loads all of A before B.',
    'load-order': 'Also loads the tiles in the order in which the MMAs use them.',
  },
  defaultVariant: 'load-order',
  params: {
    m: int(256),
    n: int(256),
    k: int(512),
    unroll: int(({ variant }) => (variant === 'rolled' ? 1 : 4), { tune: [1, 2, 3, 4, 8, 16, 32] }),
    ...operandParams,
  },
  checkParams: { m: 64, n: 128, k: 160 },

  build({ variant, params, gm }) {
    const { unroll } = params
    const shape = mmaShape(params.format, Number(params.shape))
    const columns = variant === 'rolled' || variant === 'unrolled' ? 1 : 2
    const product = declareProduct(gm, shape, params, { ...shape, n: columns * shape.n })
    const { rows, cols, steps, aTile, bTile, cTile, c } = product
    const { aRegisters, bRegisters, cRegisters } = shape
    return {
      reference: (inputs) => ({ c: multiplied(product, inputs) }),
      main(k) {
        const tiles = (length: number, size: number): Tile[] => {
          const all = k.registers(length * size)
          return Array.from({ length }, (_, at) => all.at(at * size, size))
        }
        const sums = tiles(columns, cRegisters)
        const lefts = tiles(unroll, aRegisters)
        const rights = tiles(columns * unroll, bRegisters)
        const [a, b] = operandsIn(k, product, params.source)
        const isGrouped = variant === 'two-columns'

        for (const pair of k.range((rows * cols) / columns)) {
          const [row, col] = [Math.floor((pair * columns) / cols), (pair * columns) % cols]
          for (const turn of k.range(ceilDiv(steps, unroll))) {
            const from = turn * unroll
            const length = Math.min(unroll, steps - from)
            const loadA = (i: number): void => k.load(lefts[i], a.at((row * steps + from + i) * aTile))
            for (let i = 0; isGrouped && i < length; i++) loadA(i)
            for (let j = 0; j < columns; j++) {
              for (let i = 0; i < length; i++) {
                if (!isGrouped && j === 0) loadA(i)
                k.load(rights[j * unroll + i], b.at(((col + j) * steps + from + i) * bTile))
              }
            }
            for (let j = 0; j < columns; j++) {
              for (let i = 0; i < length; i++) {
                // The last MMA of a loop body has to put its sum out.
                const options = { shape, accumulate: from + i > 0, reuse: i < length - 1 }
                k.mma(sums[j], lefts[i], rights[j * unroll + i], options)
              }
            }
          }
          for (let j = 0; j < columns; j++) k.store(c.at((row * cols + col + j) * cTile), sums[j])
        }
      },
    }
  },
})
