import { addModel, matmulModel } from '../../plain-operators'

export default [
  addModel(({ n, dtype }) => ({ kernel: 'maca/add', params: { n, dtype } })),
  matmulModel((params) => ({ kernel: 'maca/gemm', params })),
]
