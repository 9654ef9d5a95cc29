import { addModel, matmulModel } from '../../plain-operators'

export default [
  addModel(
    ({ n, dtype, isScalar }) => ({
      kernel: 'ppl/add',
      params: { n, dtype, addend: isScalar ? 'scalar' : 'tensor' },
    }),
    true,
  ),
  matmulModel((params) => ({ kernel: 'ppl/matmul', params })),
]
