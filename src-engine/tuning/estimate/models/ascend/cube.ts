import type { Chip } from '../../../../chips/schema'
import { cyclesPerStep } from '../../../../program/costs'
import { kernelType, named, OPERATOR_KERNELS, typedAs } from '../../ascend-operands'
import type { OperatorModel, Plan } from '../../model'
import { elementsOf, product, type Operand, type Operator } from '../../operator'

const FRACTAL = 16
const isFractal = ({ format }: Operand): boolean => format === 'FRACTAL_NZ'
const hasHf32 = (chip: Chip): boolean => cyclesPerStep(chip, 'cube', 'Mmad', 'hf32') !== undefined

/** A tensor as a batch of matrices. FRACTAL_NZ holds [cols / c0, rows / 16, 16, c0]. */
function matrixOf(
  operand: Operand,
  isBlocked = isFractal(operand),
): { batch: number; rows: number; cols: number } {
  const { shape } = operand
  if (!isBlocked || shape.length < 4)
    return { batch: product(shape.slice(0, -2)), rows: shape.at(-2) ?? 1, cols: shape.at(-1) ?? 1 }
  const [across, down, height, width] = shape.slice(-4)
  return { batch: product(shape.slice(0, -4)), rows: down * height, cols: across * width }
}

/** Transposes are not recorded: M and N come from the output, and K is the side that is left. */
function matmulOf({ inputs: [a, b], outputs: [c], hf32 }: Operator, chip: Chip): Plan | undefined {
  if (!a || !b || !c) return undefined
  const [left, right] = [matrixOf(a), matrixOf(b)]
  const out = matrixOf(c, isFractal(c) || (isFractal(a) && c.shape.length >= 4))
  const cases = [false, true].flatMap((transposeA) =>
    [true, false].map((transposeB) => ({ transposeA, transposeB })),
  )
  const fitting = (unit: number): (typeof cases)[number] | undefined =>
    cases.find(({ transposeA, transposeB }) => {
      const [m, k] = transposeA ? [left.cols, left.rows] : [left.rows, left.cols]
      const [depth, n] = transposeB ? [right.cols, right.rows] : [right.rows, right.cols]
      const same = (one: number, other: number): boolean => Math.ceil(one / unit) === Math.ceil(other / unit)
      return (
        same(k, depth) &&
        same(n, out.cols) &&
        same(m * left.batch, out.rows * (left.batch > 1 ? out.batch : 1))
      )
    })
  // Fractals pad their sides.
  const transposes = fitting(1) ?? ([a, b, c].some(isFractal) ? fitting(2 * FRACTAL) : undefined)
  if (!transposes) return undefined
  const isOneProduct = right.batch === 1 && !transposes.transposeA
  const result = typedAs(c, a)
  const params = {
    batch: isOneProduct ? 1 : out.batch,
    m: isOneProduct ? out.batch * out.rows : out.rows,
    n: out.cols,
    k: transposes.transposeA ? left.rows : left.cols,
    dtype: kernelType(a, chip),
    outType: kernelType(result, chip),
    ...transposes,
    sharedB: right.batch === 1,
    fractalA: isFractal(a),
    fractalB: isFractal(b),
    hf32: hf32 === true && hasHf32(chip),
  }
  return { request: { kernel: `${OPERATOR_KERNELS}/matmul`, params }, reads: { a, b }, writes: { c: result } }
}

function imageOf({
  shape,
  format,
}: Operand): { batch: number; channels: number; height: number; width: number } | undefined {
  const [batch, ...rest] = shape
  if (rest.length === 4) return { batch, channels: rest[0] * rest[3], height: rest[1], width: rest[2] }
  if (rest.length !== 3) return undefined
  const [channels, height, width] = format === 'NHWC' ? [rest[2], rest[0], rest[1]] : rest
  return { batch, channels, height, width }
}

/** The filter's size and the groups. FRACTAL_Z holds [C1 x height x width, filters / 16, 16, C0]. */
function filterOf(
  w: Operand,
  channels: number,
  filters: number,
  isBlocked: boolean,
): { taps: number; channels: number } {
  if (!isBlocked) {
    const taps =
      w.format === 'HWCN'
        ? w.shape[0] * w.shape[1]
        : w.format === 'NHWC'
          ? w.shape[1] * w.shape[2]
          : w.shape[2] * w.shape[3]
    return { taps, channels: Math.ceil(elementsOf(w) / taps / filters) }
  }
  const [depth, , , c0] = w.shape
  const groups = Math.max(1, Math.round(filters / (w.shape[1] * w.shape[2])))
  const planes = Math.ceil(channels / c0)
  return { taps: Math.max(1, Math.round(depth / planes)), channels: Math.ceil(channels / groups) }
}

type Direction = 'forward' | 'input-gradient' | 'filter-gradient'

/** The stride is not recorded, so it is read from the sizes of the two images. */
function convOf(
  direction: Direction,
  [x, w, y]: (Operand | undefined)[],
  { hf32 }: Operator,
  chip: Chip,
): Plan | undefined {
  const [input, output] = [x && imageOf(x), y && imageOf(y)]
  if (!x || !y || w?.shape.length !== 4 || !input || !output) return undefined
  const { taps, channels } = filterOf(
    w,
    input.channels,
    output.channels,
    w.format === 'FRACTAL_Z' || x.shape.length === 5,
  )
  const side = Math.sqrt(taps)
  const [filterHeight, filterWidth] = Number.isInteger(side) && input.height > 1 ? [side, side] : [1, taps]
  const stride = Math.max(
    1,
    Math.round(
      input.width / (output.width + (output.width < input.width - filterWidth ? 0 : filterWidth / 2)),
    ),
  )
  const groups = Math.max(1, Math.round(input.channels / channels))
  const isReversed = direction === 'input-gradient'
  // The gradient of the input convolves the gradient of the output, spread out to the input's size.
  const [from, to] = isReversed ? [{ ...input, channels: output.channels }, input] : [input, output]
  const typed = isReversed ? y : x
  const params = {
    batch: input.batch * groups,
    channels: Math.ceil(from.channels / groups),
    height: from.height,
    width: from.width,
    filters: Math.ceil(to.channels / groups),
    filterHeight,
    filterWidth,
    stride: isReversed ? 1 : stride,
    outHeight: to.height,
    outWidth: to.width,
    dtype: kernelType(typed, chip),
    // Frameworks allow HF32 for convolutions unless told otherwise.
    hf32: hf32 !== false && hasHf32(chip),
    wideResult: (isReversed ? x : y).dtype === 'fp32',
  }
  const request = { kernel: `${OPERATOR_KERNELS}/conv`, variant: isReversed ? 'forward' : direction, params }
  if (direction === 'filter-gradient') return { request, reads: { x, y }, writes: { w: typedAs(w, x) } }
  return { request, reads: { x: typed, w }, writes: { y: typedAs(isReversed ? x : y, typed) } }
}

/** Newer versions also take the result's shape, as a vector among the tensors. */
const tensorsOf = ({ inputs }: Operator): Operand[] => inputs.filter(({ shape }) => shape.length >= 4)

const models: OperatorModel[] = [
  { types: named('(?:Quant)?(?:Batch)?MatMul Gemm'), plan: (operator, { chip }) => matmulOf(operator, chip) },
  {
    types: named('Conv2D'),
    plan: (operator, { chip }) =>
      convOf('forward', [...operator.inputs.slice(0, 2), operator.outputs[0]], operator, chip),
  },
  {
    types: named('Conv2DBackpropInput'),
    plan(operator, { chip }) {
      const [first, second] = tensorsOf(operator)
      const [w, dy] = first?.shape.length === 5 ? [second, first] : [first, second]
      return convOf('input-gradient', [operator.outputs[0], w, dy], operator, chip)
    },
  },
  {
    types: named('Conv2DBackpropFilter'),
    plan(operator, { chip }) {
      const [x, dy] = tensorsOf(operator)
      return convOf('filter-gradient', [x, operator.outputs[0], dy], operator, chip)
    },
  },
]

export default models
