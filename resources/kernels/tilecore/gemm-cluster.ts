import { defineKernel, int, peCount } from 'pipescope/tilecore'
import { chunkParams } from './shared/outer-product'
import { multiplied } from './shared/product'
import { declareStreamed, multiplyStreamed } from './shared/streamed'

export default defineKernel({
  description: 'A double-buffered GEMM on the PEs of a cluster, which split M or N and share DRAM.',
  chips: ['tilecore'],
  variants: {
    'split-m': 'Each PE takes rows of C. A short M leaves PEs idle.',
    'split-n': 'Each PE takes columns of C.',
  },
  defaultVariant: 'split-n',
  params: {
    m: int(256),
    n: int(1024),
    k: int(2048),
    ...chunkParams,
    chunkK: int(64, { multipleOf: 16, tune: [32, 64, 128] }),
    buffers: int(2, { max: 64, tune: [2, 3] }),
    pes: int(({ chip }) => peCount(chip)),
  },
  checkParams: { m: 256, n: 320, k: 128 },

  build({ variant, params, gm }) {
    const product = declareStreamed(gm, params)
    return {
      pes: params.pes,
      reference: (inputs) => ({ c: multiplied(product, inputs) }),
      main(k) {
        multiplyStreamed(k, product, params, { pes: params.pes, along: variant === 'split-m' ? 'm' : 'n' })
      },
    }
  },
})
