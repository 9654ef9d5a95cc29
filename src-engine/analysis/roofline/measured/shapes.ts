import { sum } from '../../../arithmetic'
import { bytesOf, elementsOf, product, type Operand, type Operator } from '../../../tuning/estimate/operator'

/** The least that an operator must do, from its shapes alone. */
export interface LeastWork {
  readBytes: number
  writtenBytes: number
  /** On the matrix unit; undefined for other operators. */
  product?: { operations: number; precision: string }
}

const batchOf = ({ shape, format }: Operand): number =>
  product(shape.slice(0, format === 'FRACTAL_NZ' ? -4 : -2))

/** The matrices hold MK, KN and MN elements however they are transposed or tiled, and the product of those is (MNK)^2. */
function matmulOperations({ inputs: [a, b], outputs: [c] }: Operator): number | undefined {
  if (!a || !b || !c) return undefined
  return 2 * batchOf(c) * Math.sqrt(product([a, b, c].map((matrix) => elementsOf(matrix) / batchOf(matrix))))
}

/** Forwards and in both gradients, every weight meets every pixel of the smaller map once. */
function convolutionOperations({ inputs, outputs }: Operator): number | undefined {
  const operands = [...inputs, ...outputs]
  const filter = operands.find(({ format }) => format === 'FRACTAL_Z')
  const maps = operands.filter(({ format, shape }) => format === 'NC1HWC0' && shape.length === 5)
  const pixels = Math.min(...maps.map(({ shape: [images, , height, width] }) => images * height * width))
  return filter && maps.length >= 2 ? 2 * pixels * elementsOf(filter) : undefined
}

/** Undefined where the capture has no shapes. */
export function leastWork(operator: Operator): LeastWork | undefined {
  const { type, inputs, outputs, hf32 } = operator
  // A dynamic dimension is negative, and an optional input has no type.
  const [readBytes, writtenBytes] = [inputs, outputs].map((side) =>
    sum(side.map(bytesOf).filter((bytes) => bytes > 0)),
  )
  if (readBytes + writtenBytes === 0) return undefined
  const operations = /^(Batch)?MatMul(V\d)?$/i.test(type)
    ? matmulOperations(operator)
    : /^Conv2D/i.test(type)
      ? convolutionOperations(operator)
      : undefined
  const dtype = inputs.find(({ shape }) => shape.length > 1)?.dtype ?? ''
  const precision = hf32 && dtype === 'fp32' ? 'hf32' : dtype
  return {
    readBytes,
    writtenBytes,
    product: operations && operations > 0 ? { operations, precision } : undefined,
  }
}
