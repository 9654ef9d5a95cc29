import { defineKernel, int, mmaShape } from 'pipescope/tilecore'
import { chunkOf, chunkParams, multiplyStep, storeChunk } from './shared/outer-product'
import { declareProduct, multiplied, operandParams, operandsIn } from './shared/product'

export default defineKernel({
  description:
    'A GEMM by outer products: a column of A times a row of B, into a chunk of C held in registers.',
  chips: ['tilecore'],
  variants: {
    grouped: 'Loads the whole column of A, then the row of B.',
    'load-order': 'Loads the tiles in the order in which the MMAs use them.',
  },
  defaultVariant: 'load-order',
  params: { m: int(256), n: int(256), k: int(512), ...chunkParams, ...operandParams },
  checkParams: { m: 128, n: 128, k: 64 },

  build({ variant, params, gm }) {
    const { chunkM, chunkN } = params
    const shape = mmaShape(params.format, Number(params.shape))
    const product = declareProduct(gm, shape, params, { m: chunkM, n: chunkN, k: shape.k })
    const { steps, aTile, bTile } = product
    const inOrderOfUse = variant === 'load-order'
    return {
      reference: (inputs) => ({ c: multiplied(product, inputs) }),
      main(k) {
        const chunk = chunkOf(k, product, chunkM, chunkN)
        const [a, b] = operandsIn(k, product, params.source)
        const across = product.cols / chunk.b.length
        for (const at of k.range((product.rows / chunk.a.length) * across)) {
          const [row, col] = [Math.floor(at / across) * chunk.a.length, (at % across) * chunk.b.length]
          for (const step of k.range(steps)) {
            const operands = [a.at((row * steps + step) * aTile), b.at((col * steps + step) * bTile)]
            multiplyStep(k, chunk, operands, steps, { accumulate: step > 0, inOrderOfUse })
          }
          storeChunk(k, chunk, row, col)
        }
      },
    }
  },
})
