import type { Chip } from '../../../../chips/schema'
import type { Params } from '../../../../program/params'
import { kernelType, named, OPERATOR_KERNELS, typedAs } from '../../ascend-operands'
import type { OperatorModel, Plan } from '../../model'
import { elementBytesOf, elementsOf, joined, type Operand } from '../../operator'

/** By formula: its operators, and the places of the inputs that it reads. */
const OPERATORS: [formula: string, names: string, inputs: number[]][] = [
  ['fill', 'ZerosLike OnesLike Fill Fills Zeros Ones', []],
  ['scale', 'Muls Adds Subs Divs Neg LogicalNot Invert Sign AscendQuant AscendDequant AscendAntiQuant', [0]],
  ['abs', 'Abs IsFinite IsNan IsInf', [0]],
  ['relu', 'Relu LeakyRelu', [0]],
  ['clip', 'Relu6 ClipByValue Hardtanh HardSigmoid ClampMin NanToNum', [0]],
  ['square', 'Square Power', [0]],
  ['exp', 'Exp Expm1', [0]],
  ['log', 'Log Log1p', [0]],
  ['sqrt', 'Sqrt', [0]],
  ['rsqrt', 'Rsqrt', [0]],
  ['reciprocal', 'Reciprocal Inv', [0]],
  ['round', 'Round Floor Ceil Trunc Rint', [0]],
  ['sigmoid', 'Sigmoid', [0]],
  ['silu', 'Swish Silu FastGelu QuickGelu HardSwish', [0]],
  ['elu', 'Elu Selu Celu', [0]],
  ['log-sigmoid', 'LogSigmoid', [0]],
  ['softsign', 'Softsign', [0]],
  ['cosh', 'Cosh Sinh', [0]],
  ['threshold', 'Threshold HardShrink SoftShrink Tril Triu', [0]],
  ['tanh', 'Tanh', [0]],
  ['gelu', 'Gelu Erf Mish', [0]],
  ['softplus', 'Softplus', [0]],
  ['sin', 'Sin', [0]],
  ['cos', 'Cos', [0]],
  ['add', 'Add TensorAdd BiasAdd AssignAdd AddN', [0, 1]],
  ['sub', 'Sub AssignSub', [0, 1]],
  ['mul', 'Mul MulNoNan LogicalAnd BitwiseAnd', [0, 1]],
  ['div', 'RealDiv Div DivNoNan FloorDiv TruncateDiv', [0, 1]],
  ['max', 'Maximum Minimum LogicalOr BitwiseOr LogicalXor BitwiseXor', [0, 1]],
  ['prelu', 'PRelu', [0, 1]],
  ['remainder', 'FloorMod Mod', [0, 1]],
  ['axpy', 'Axpy SquaredDifference FusedMulAddN', [0, 1]],
  ['pow', 'Pow Pows', [0, 1]],
  ['compare', 'Equal NotEqual Less LessEqual Greater GreaterEqual', [0, 1]],
  [
    'relu-grad',
    'ReluGrad Relu6Grad LeakyReluGrad ThresholdGrad HardtanhGrad HardSigmoidGrad EluGrad AbsGrad',
    [0, 1],
  ],
  ['sigmoid-grad', 'SigmoidGrad', [0, 1]],
  ['tanh-grad', 'TanhGrad RsqrtGrad', [0, 1]],
  ['sqrt-grad', 'SqrtGrad', [0, 1]],
  ['softplus-grad', 'SoftplusGrad SoftplusV2Grad LogSigmoidGrad', [0, 1]],
  ['silu-grad', 'SwishGrad SiluGrad FastGeluGrad HardSwishGrad', [0, 1]],
  ['gelu-grad', 'GeluGrad MishGrad', [0, 1]],
  ['select', 'Select Where', [0, 1, 2]],
  ['masked-fill', 'MaskedFill DropOutDoMask', [0, 1]],
  ['multiply-add', 'Addcmul FusedMulAdd', [0, 1, 2]],
  ['multiply-add', 'BNTrainingUpdate BNInfer BNInference', [0, 1, 2]],
  ['multiply-add', 'BNTrainingReduceGrad', [0, 1, 2]],
  ['divide-add', 'Addcdiv', [0, 1, 2]],
  ['lerp', 'Lerp', [0, 1]],
  ['rotary', 'RotaryPositionEmbedding RotaryPositionEmbeddingGrad RotaryMul', [0, 1, 2]],
]

/** By formula: the operators on lists of tensors, and how many lists each reads. */
const FOREACH: [formula: string, names: string, lists: number][] = [
  ['scale', '(?:Add|Sub|Mul|Div|Maximum|Minimum)Scalar(?:List)? Neg Abs Sign', 1],
  ['sqrt', 'Sqrt', 1],
  ['sigmoid', 'Sigmoid', 1],
  ['tanh', 'Tanh', 1],
  ['exp', 'Exp Log PowScalar(?:List)?', 1],
  ['reciprocal', 'Reciprocal', 1],
  ['axpy', 'AddList SubList', 2],
  ['mul', 'MulList MaximumList MinimumList', 2],
  ['div', 'DivList', 2],
  ['lerp', 'LerpScalar', 2],
  ['multiply-add', 'Addcmul(?:Scalar|List|ScalarList) LerpList', 3],
  ['divide-add', 'Addcdiv(?:Scalar|List|ScalarList)', 3],
]

const INPUT_NAMES = ['a', 'b', 'c', 'd']

function plan(formula: string, inputs: Operand[], output: Operand, chip: Chip, extra: Params = {}): Plan {
  // An element of 64 bits is handled as two of 32.
  const halves = [...inputs, output].some((operand) => elementBytesOf(operand) === 8) ? 2 : 1
  const n = elementsOf(output) * halves
  const params: Params = { formula, n, outType: kernelType(output, chip), ...extra }
  const reads: Plan['reads'] = {}
  for (const [at, input] of inputs.entries()) {
    const name = INPUT_NAMES[at]
    const length = elementsOf(input) * halves
    params[`${name}Type`] = kernelType(input, chip)
    if (length < n) params[`${name}Length`] = length
    reads[name] = input
  }
  return { request: { kernel: `${OPERATOR_KERNELS}/elementwise`, params }, reads, writes: { y: output } }
}

/** Updates its first `updated` inputs. */
function inPlace(formula: string, inputs: Operand[], updated: number, chip: Chip): Plan {
  const writes = Object.fromEntries(inputs.slice(0, updated).map((input, at) => [INPUT_NAMES[at], input]))
  return { ...plan(formula, inputs, inputs[0], chip, { inPlace: true }), writes }
}

/** The inputs as large as the first: an optimiser's weights, state and gradient, among its scalars. */
function fullInputs(inputs: Operand[], count: number): Operand[] | undefined {
  const full = inputs.filter((input) => elementsOf(input) === elementsOf(inputs[0]) && input.dtype !== '')
  return full.length >= count ? full.slice(0, count) : undefined
}

const halfOf = (operand: Operand): Operand => ({ ...operand, shape: [Math.ceil(elementsOf(operand) / 2)] })

const models: OperatorModel[] = [
  ...OPERATORS.map(([formula, names, places]): OperatorModel => ({
    types: named(names),
    plan({ inputs, outputs: [output] }, { chip }) {
      const read = places.map((at) => inputs[at])
      if (!output || !read.every(Boolean)) return undefined
      return plan(
        formula,
        read.map((input) => typedAs(input, read[0])),
        typedAs(output, read[0] ?? inputs.at(-1) ?? output),
        chip,
      )
    },
  })),
  ...FOREACH.map(([formula, names, lists]): OperatorModel => ({
    types: named(names.replaceAll(/(^| )/g, '$1Foreach')),
    plan({ inputs, outputs }, { chip }) {
      const list = inputs.slice(0, outputs.length || Math.floor(inputs.length / lists))
      if (list.length === 0) return undefined
      return inPlace(formula, Array(lists).fill(joined(list)), 1, chip)
    },
  })),
  {
    types: named('ForeachZero(?:Inplace)?'),
    plan: ({ inputs }, { chip }) => inputs[0] && plan('fill', [], joined(inputs), chip),
  },
  {
    types: named('ForeachCopy'),
    plan({ inputs, outputs }, { chip }) {
      const count = outputs.length || Math.floor(inputs.length / 2)
      if (count === 0 || inputs.length < count) return undefined
      const from = joined(inputs.slice(-count))
      return plan('copy', [from], typedAs({ ...from, dtype: (outputs[0] ?? inputs[0]).dtype }, from), chip)
    },
  },
  {
    // It turns the queries and the keys in one task.
    types: named('ApplyRotaryPosEmb'),
    plan: ({ inputs: [q, k, cos, sin] }, { chip }) =>
      sin && inPlace('rotary', [joined([q, k]), cos, sin], 1, chip),
  },
  {
    types: named('ApplyAdamW? Adam AdamWeightDecay AdamApplyOne(?:WithDecay)?(?:Assign)? FusedAdamW?'),
    plan({ inputs }, { chip }) {
      const tensors = fullInputs(inputs, 4)
      return tensors && inPlace('adam', tensors, 3, chip)
    },
  },
  {
    types: named('Cast'),
    plan({ inputs: [x], outputs: [y] }, { chip }) {
      // Where a table leaves the result's type out, the usual casts are to and from FP32.
      return (
        x && y && plan('copy', [x], typedAs(y, { ...x, dtype: x.dtype === 'fp32' ? 'fp16' : 'fp32' }), chip)
      )
    },
  },
  {
    types: named('ApplyMomentum ApplyKerasMomentum SGD'),
    plan({ inputs }, { chip }) {
      const tensors = fullInputs(inputs, 3)
      return tensors && inPlace('momentum', tensors, 2, chip)
    },
  },
  {
    types: named('SwiGlu GeGlu'),
    plan: ({ inputs: [x] }, { chip }) => x && plan('swiglu', [x, x], halfOf(x), chip, { packed: 'inputs' }),
  },
  {
    types: named('SwiGluGrad GeGluGrad'),
    plan: ({ inputs: [dy, x] }, { chip }) =>
      x && { ...plan('swiglu-grad', [dy, x, x], halfOf(x), chip, { packed: 'both' }), writes: { y: x } },
  },
]

export default models
