import { addModel, matmulModel } from '../../plain-operators'

// The chip has nothing but int8, so it would run a quantised network.
export default [
  addModel(({ n }) => ({ kernel: 'bmkernel/add', params: { n } })),
  matmulModel(({ m, n, k }) => ({ kernel: 'bmkernel/matmul', params: { m, n, k } })),
]
