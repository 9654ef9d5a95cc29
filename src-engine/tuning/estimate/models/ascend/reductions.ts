import { kernelType, named, OPERATOR_KERNELS } from '../../ascend-operands'
import type { OperatorModel } from '../../model'
import { elementsOf, joined, product, type Operand } from '../../operator'

/** By kernel operator: its names, and the places of x and of the second input. */
const ROW_OPERATORS: [operator: string, names: string, x: number, second?: number][] = [
  ['softmax', 'Softmax ScaledMaskedSoftmax', 0],
  ['log-softmax', 'LogSoftmax', 0],
  ['softmax-grad', 'SoftmaxGrad SoftmaxGradExt ScaledMaskedSoftmaxGrad', 0, 1],
  ['log-softmax-grad', 'LogSoftmaxGrad', 1, 0],
  ['rms-norm', 'RmsNorm GemmaRmsNorm', 0],
  ['add-rms-norm', '(?:Inplace)?AddRmsNorm(?:Bias)?', 0, 1],
  ['layer-norm', 'LayerNorm', 0],
  ['add-layer-norm', '(?:Inplace)?AddLayerNorm', 0, 1],
  ['rms-norm-grad', 'RmsNormGrad', 1, 0],
  ['layer-norm-grad', 'LayerNormGrad LayerNormXBackprop', 1, 0],
]

/** A normalisation spans the last axes that its weights have. The axis of a softmax is not recorded. */
function rowLengthOf({ shape }: Operand, weights: Operand[]): number {
  const gamma = weights.find(
    (input) =>
      input.shape.length < shape.length && `${input.shape}` === `${shape.slice(-input.shape.length)}`,
  )
  return gamma ? elementsOf(gamma) : shape.at(-1)!
}

const FOLDS: [fold: string, names: string][] = [
  ['sum', 'ReduceSum ReduceMean ReduceProd BiasAddGrad LayerNormBetaGammaBackprop GlobalAveragePool'],
  ['max', 'ReduceMax ReduceMin ReduceAny ReduceAll ArgMax ArgMin ArgMaxWithValue ArgMinWithValue'],
  ['squares', 'LpNorm LpNormReduce SquareSum L2Loss ReduceStd BNTrainingReduce'],
]

/** Which axes the output keeps. A capture does not record them, so the first that fit are taken. */
function keptAxes({ shape }: Operand, output: Operand): boolean[] | undefined {
  if (
    output.shape.length === shape.length &&
    output.shape.every((size, axis) => size === 1 || size === shape[axis])
  )
    return output.shape.map((size) => size > 1)
  const wanted = output.shape.filter((size) => size > 1)
  let found = 0
  const kept = shape.map((size) => size === wanted[found] && ++found > 0)
  return found === wanted.length ? kept : undefined
}

/** As x[batch, outer, kept, inner]. */
function reductionShape(x: Operand, output: Operand): Record<string, number> | undefined {
  const isKept = keptAxes(x, output)
  if (!isKept) return undefined
  const axes = x.shape.map((size, axis) => ({ size, isKept: isKept[axis] })).filter(({ size }) => size > 1)
  const takeLast = (kept: boolean): number => {
    let size = 1
    while (axes.at(-1)?.isKept === kept) size *= axes.pop()!.size
    return size
  }
  const [inner, kept] = [takeLast(false), takeLast(true)]
  const rest = (kept: boolean): number =>
    product(axes.filter(({ isKept }) => isKept === kept).map(({ size }) => size))
  return { batch: rest(true), outer: rest(false), kept, inner }
}

const models: OperatorModel[] = [
  ...ROW_OPERATORS.map(([operator, names, xAt, secondAt]): OperatorModel => ({
    types: named(names),
    plan({ inputs }, { chip }) {
      const [x, dy] = [xAt, secondAt].map((at) => (at === undefined ? undefined : inputs[at]))
      if (!x?.shape.length) return undefined
      const cols = rowLengthOf(x, operator.includes('norm') ? inputs : [])
      const params = { operator, rows: Math.ceil(elementsOf(x) / cols), cols, dtype: kernelType(x, chip) }
      return {
        request: { kernel: `${OPERATOR_KERNELS}/rows`, params },
        reads: { x, ...(dy && { dy }) },
        writes: { ...(operator.startsWith('add-') && { sum: x }), y: x },
      }
    },
  })),
  ...FOLDS.map(([fold, names]): OperatorModel => ({
    types: named(names),
    plan({ inputs: [x], outputs: [y] }, { chip }) {
      const shape = x && reductionShape(x, y ?? { ...x, shape: [] })
      return (
        shape && {
          request: {
            kernel: `${OPERATOR_KERNELS}/reduce`,
            params: { fold, ...shape, dtype: kernelType(x, chip) },
          },
          reads: { x },
          writes: y && { y },
        }
      )
    },
  })),
  {
    types: named('ForeachNorm'),
    plan({ inputs, outputs }, { chip }) {
      const list = inputs.slice(0, outputs.length)
      if (list.length === 0) return undefined
      const x = joined(list)
      const params = { fold: 'squares', kept: 1, inner: elementsOf(x), dtype: kernelType(x, chip) }
      return { request: { kernel: `${OPERATOR_KERNELS}/reduce`, params }, reads: { x } }
    },
  },
]

export default models
