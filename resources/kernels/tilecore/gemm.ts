import { ceilDiv, defineKernel, int, peCount } from 'pipescope/tilecore'
import { chunkParams } from './shared/outer-product'
import { multiplied } from './shared/product'
import { declareStreamed, multiplyStreamed } from './shared/streamed'

const BUFFERS: Record<string, number> = { 'single-buffer': 1, 'multi-buffer': 4 }

export default defineKernel({
  description: 'C[m, n] = A[m, k] x B[k, n] in FP16, with the DTE copying chunks of K while TMAC multiplies.',
  chips: ['tilecore'],
  variants: {
    'single-buffer': 'Copies a chunk, then multiplies it.',
    'small-chunks': 'Two buffers, of chunks too shallow to hide a copy.',
    'double-buffer': 'Two buffers, of chunks whose compute outlasts the next copy.',
    'multi-buffer': 'Four buffers, which hide the copies of shallow chunks too.',
  },
  defaultVariant: 'double-buffer',
  params: {
    m: int(512),
    n: int(512),
    k: int(2048),
    ...chunkParams,
    chunkK: int(({ variant }) => (variant === 'small-chunks' || variant === 'multi-buffer' ? 16 : 64), {
      multipleOf: 16,
      tune: [16, 32, 64, 128, 256],
    }),
    buffers: int(({ variant }) => BUFFERS[variant] ?? 2, { max: 64, tune: [2, 3, 4] }),
    pes: int(({ chip, params: { m, n, chunkM, chunkN } }) =>
      Math.min(peCount(chip), ceilDiv(Number(m), Number(chunkM)) * ceilDiv(Number(n), Number(chunkN))),
    ),
  },
  checkParams: { m: 256, n: 192, k: 192 },

  build({ params, gm }) {
    const product = declareStreamed(gm, params)
    return {
      pes: params.pes,
      reference: (inputs) => ({ c: multiplied(product, inputs) }),
      main(k) {
        multiplyStreamed(k, product, params, { pes: params.pes, along: 'both' })
      },
    }
  },
})
