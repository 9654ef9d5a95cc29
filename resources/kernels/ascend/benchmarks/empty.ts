import { defineKernel, int } from 'pipescope/ascend'

function nothing(): void {}

export default defineKernel({
  description: 'Does nothing, to measure a launch.',
  chips: ['ascend-910b2'],
  variants: { vector: 'Vector cores.', cube: 'Cube cores.', mixed: 'Each cube core with its vector cores.' },
  params: { blocks: int(1) },

  build: ({ variant, params: { blocks } }) => ({
    blockDim: blocks,
    cube: variant === 'vector' ? undefined : nothing,
    vector: variant === 'cube' ? undefined : nothing,
  }),
})
