import type { Chip } from '../../../../chips/schema'
import { kernelType, named, OPERATOR_KERNELS } from '../../ascend-operands'
import type { OperatorModel, Plan } from '../../model'
import { elementsOf, type Operand } from '../../operator'

/** The softmax statistics are [batch, heads, queries, 8] in every layout, and [tokens, heads, 8] for packed sequences. */
const isStatistics = ({ shape, dtype }: Operand): boolean =>
  shape.length >= 3 && shape.at(-1) === 8 && ['fp32', ''].includes(dtype)

function attentionOf(
  variant: 'forward' | 'backward',
  inputs: Operand[],
  statistics: Operand | undefined,
  chip: Chip,
): Plan | undefined {
  const [q, k, v, dy] = inputs
  if (!v || !statistics) return undefined
  const [batch, heads, queries] =
    statistics.shape.length === 4 ? statistics.shape : [1, statistics.shape[1], statistics.shape[0]]
  const headSize = elementsOf(q) / (batch * heads * queries)
  const headsOuter = q.shape.length === 4 && q.shape[1] === heads && q.shape[2] === queries
  const keys = k.shape[headsOuter ? 2 : q.shape.indexOf(queries)]
  const keyHeads = elementsOf(k) / (batch * keys * headSize)
  if (!Number.isInteger(headSize) || !Number.isInteger(keyHeads)) return undefined
  // The sparse mode is not recorded. One square mask for all heads and sequences is taken to be causal.
  const mask = inputs
    .slice(3)
    .find(({ shape, dtype }) => shape.length >= 2 && ['bool', 'uint8'].includes(dtype))
  const isCausal = mask && keys === queries && elementsOf(mask) === mask.shape.at(-1)! ** 2
  const params = {
    batch,
    heads,
    keyHeads,
    queries,
    keys,
    headSize,
    dtype: kernelType(q, chip),
    mask: isCausal ? 'causal' : mask ? 'full' : 'none',
    headsOuter,
  }
  const request = { kernel: `${OPERATOR_KERNELS}/attention`, variant, params }
  if (variant === 'forward') return { request, reads: { q, k, v }, writes: { y: q } }
  return { request, reads: { dy: dy ?? q, q, k, v }, writes: { y: q, dk: k, dv: v } }
}

const models: OperatorModel[] = [
  {
    types: named('FlashAttentionScore'),
    plan: ({ inputs, outputs }, { chip }) => attentionOf('forward', inputs, outputs.find(isStatistics), chip),
  },
  {
    types: named('FlashAttentionScoreGrad'),
    plan: ({ inputs }, { chip }) => attentionOf('backward', inputs, inputs.slice(4).find(isStatistics), chip),
  },
]

export default models
