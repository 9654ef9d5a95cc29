import { alignUp, sum } from '../../../../arithmetic'
import type { Params } from '../../../../program/params'
import { named, OPERATOR_KERNELS, typedAs } from '../../ascend-operands'
import type { OperatorModel, Plan } from '../../model'
import { bytesOf, elementBytesOf, elementsOf, product, type Operand } from '../../operator'

const BLOCK_BYTES = 32
/** A shorter run is turned round in UB rather than written to GM piece by piece. */
const MIN_COPIED_RUN_BYTES = 512

const planOf = (kernel: string, params: Params, x: Operand, y: Operand): Plan => ({
  request: { kernel: `${OPERATOR_KERNELS}/${kernel}`, params },
  reads: { x },
  writes: { y: typedAs(y, x) },
})

const copyOf = (x: Operand, y: Operand): Plan => planOf('move', { rowBytes: bytesOf(x), buffers: 1 }, x, y)

/** `part` as rows inside `whole`: they break at the last axis on which the two differ. */
function rowsWithin(
  part: Operand,
  whole: Operand,
  elementBytes: number,
): { rows: number; rowBytes: number; stride: number } {
  const axis =
    part.shape.length === whole.shape.length
      ? part.shape.findLastIndex((size, at) => size !== whole.shape[at])
      : -1
  const rowBytes = product(part.shape.slice(Math.max(0, axis))) * elementBytes
  if (axis <= 0) return { rows: 1, rowBytes, stride: rowBytes }
  return {
    rows: product(part.shape.slice(0, axis)),
    rowBytes,
    stride: product(whole.shape.slice(axis)) * elementBytes,
  }
}

/** x[batch, rows, cols, run] to y[batch, cols, rows, run]. */
function swapOf(x: Operand, y: Operand, batch: number, rows: number, cols: number, run: number): Plan {
  const runBytes = run * elementBytesOf(x)
  if (rows === 1 || cols === 1) return copyOf(x, y)
  if (runBytes >= MIN_COPIED_RUN_BYTES)
    return planOf(
      'move',
      { rows: batch * rows * cols, rowBytes: runBytes, rowsPerCopy: Math.max(rows, cols) },
      x,
      y,
    )
  const dtype = elementBytesOf(x) > 2 ? 'fp32' : 'fp16'
  const unitBytes = dtype === 'fp32' ? 4 : 2
  if (runBytes % BLOCK_BYTES === 0)
    return planOf('transpose', { batch, rows, cols, dtype, run: runBytes / unitBytes }, x, y)
  return planOf('transpose', { batch, rows, cols: Math.ceil((cols * runBytes) / unitBytes), dtype }, x, y)
}

/** A capture does not record the permutation, so it is read from the shapes. Equal shapes swap their last two axes. */
function transposeOf(x: Operand, y: Operand): Plan {
  const [from, to] = [x, y].map(({ shape }) => shape.filter((size) => size > 1))
  const first = from.findIndex((size, axis) => size !== to[axis])
  if (first < 0) {
    const isSquare = from.length > 1 && from.at(-1) === from.at(-2)
    return isSquare ? swapOf(x, y, product(from.slice(0, -2)), from.at(-1)!, from.at(-1)!, 1) : copyOf(x, y)
  }
  const end = from.findLastIndex((size, axis) => size !== to[axis]) + 1
  const moved = from.slice(first, end)
  const isRotation = (by: number): boolean =>
    moved.every((_, at) => moved[(at + by) % moved.length] === to[first + at])
  const split = [...moved.keys()].find(isRotation) ?? moved.length - 1
  return swapOf(
    x,
    y,
    product(from.slice(0, first)),
    product(moved.slice(0, split)),
    product(moved.slice(split)),
    product(from.slice(end)),
  )
}

function transDataOf(x: Operand, y: Operand): Plan | undefined {
  const isBlocked = ({ format }: Operand): boolean => /^FRACTAL|C0$/.test(format)
  // Some tables leave out the output's format.
  const packs = isBlocked(y) || !isBlocked(x)
  const [plain, blocked] = packs ? [x, y] : [y, x]
  const { shape, format } = blocked
  if (shape.length < 4) return undefined
  const c0 = shape.at(-1)!
  const swap = (batch: number, rows: number, cols: number, run: number): Plan =>
    packs ? swapOf(x, y, batch, rows, cols, run) : swapOf(x, y, batch, cols, rows, run)
  if (format === 'FRACTAL_NZ' || (format === 'ND' && plain.shape.length === shape.length - 2))
    return swap(product(shape.slice(0, -4)), shape.at(-3)! * shape.at(-2)!, shape.at(-4)!, c0)
  const channelsLast = plain.format === 'NHWC'
  const pixels = product(channelsLast ? plain.shape.slice(1, -1) : plain.shape.slice(2))
  const planes = Math.ceil(elementsOf(blocked) / pixels / c0)
  if (channelsLast) return swap(plain.shape[0], pixels, Math.ceil(planes / plain.shape[0]), c0)
  const plan = swap(planes, c0, pixels, 1)
  if (packs && plain.shape[1] < c0 && pixels > 1) plan.request.params!.sourceRows = plain.shape[1]
  return plan
}

function model(
  names: string,
  plan: (x: Operand, y: Operand, all: { inputs: Operand[]; outputs: Operand[] }) => Plan | undefined,
): OperatorModel {
  return {
    types: named(names),
    plan: (operator) =>
      operator.inputs[0] && operator.outputs[0] && plan(operator.inputs[0], operator.outputs[0], operator),
  }
}

/** Pieces that are joined or split are taken to be of one size. */
function piecesOf(whole: Operand, pieces: Operand[], elementBytes: number, side: 'src' | 'dst'): Params {
  const rows = rowsWithin(pieces[0], whole, elementBytes).rows
  const meanBytes = (elementsOf(whole) * elementBytes) / rows / pieces.length
  const isAligned = pieces.every((piece) => ((elementsOf(piece) * elementBytes) / rows) % BLOCK_BYTES === 0)
  const rowBytes = alignUp(meanBytes, isAligned ? BLOCK_BYTES : 1)
  return { pieces: pieces.length, rows, rowBytes, [`${side}Stride`]: pieces.length * rowBytes }
}

const models: OperatorModel[] = [
  model('TensorMove Identity Assign MemcpyAsync', (x, y) => ({ ...copyOf(x, y), mayCopyBack: true })),
  model('Slice StridedSlice AsStrided', (x, y) => {
    const { stride, ...rows } = rowsWithin(y, x, elementBytesOf(x))
    return planOf('move', { ...rows, srcStride: stride }, x, y)
  }),
  model('Pad StridedSliceGrad', (first, y, { inputs }) => {
    const x =
      inputs.findLast(({ shape, dtype }) => shape.length === y.shape.length && dtype === y.dtype) ?? first
    const { rows, stride } = rowsWithin(x, y, elementBytesOf(x))
    return planOf('move', { rows, rowBytes: stride }, x, y)
  }),
  model('Concat Pack Stack', (first, y, { inputs }) => {
    const pieces = inputs.filter(({ shape }) => shape.length >= y.shape.length - 1 && shape.length > 0)
    const x = pieces.at(-1) ?? first
    if (sum(pieces.map(elementsOf)) === 0) return undefined
    return planOf('move', piecesOf(y, pieces, elementBytesOf(x), 'dst'), x, y)
  }),
  model('Split SplitV Unpack', (first, y, { inputs, outputs }) => {
    const x = inputs.find((input) => elementsOf(input) >= elementsOf(y)) ?? first
    return planOf('move', piecesOf(x, outputs, elementBytesOf(x), 'src'), x, y)
  }),
  model('BroadcastTo Tile Expand', (x, y) => ({
    ...planOf('elementwise', {}, x, y),
    request: {
      kernel: `${OPERATOR_KERNELS}/elementwise`,
      params: {
        formula: 'copy',
        n: Math.ceil(bytesOf(typedAs(y, x)) / 2),
        aLength: Math.ceil(bytesOf(x) / 2),
      },
    },
    reads: { a: x },
  })),
  model('Gather Embedding', (x, y, { inputs: [, indices] }) => {
    if (!indices) return undefined
    const rowLength = Math.min(x.shape.at(-1) ?? 1, Math.ceil(elementsOf(y) / elementsOf(indices)))
    const params = {
      rows: Math.ceil(elementsOf(y) / rowLength),
      rowBytes: rowLength * elementBytesOf(x),
      rowsPerCopy: 1,
    }
    return planOf('move', params, x, y)
  }),
  model('Transpose', (x, y) => {
    const plan = transposeOf(x, y)
    // The library's general transpose launches every core, whatever the size.
    if (plan.request.kernel.endsWith('transpose')) plan.request.params!.wakesAll = true
    return plan
  }),
  model('TransData', transDataOf),
]

export default models
