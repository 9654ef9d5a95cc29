import { matmulModel } from '../../plain-operators'

export default [
  matmulModel(({ dtype, ...params }) => (dtype === 'fp16' ? { kernel: 'tilecore/gemm', params } : undefined)),
]
