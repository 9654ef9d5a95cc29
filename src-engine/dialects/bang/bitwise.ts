import { DTYPE_BYTES } from '../../program/dtypes'
import type { Tensor } from '../../program/tensors'
import { requireMultiple } from '../common/operation'
import type { CoreBase } from './core-base'
import { COMPARISONS, type Binary } from './functions'
import { family, issueVector, renamed, requireArithmetic, requireSpan, type Operand } from './operands'

const BITWISE = { band: (a, b) => a & b, bor: (a, b) => a | b, bxor: (a, b) => a ^ b } satisfies Record<
  string,
  Binary
>

function bytesOf({ dtype }: Tensor, value: number): number[] {
  const bits = new DataView(new ArrayBuffer(4))
  if (dtype === 'fp16') bits.setFloat16(0, value, true)
  else if (dtype === 'fp32') bits.setFloat32(0, value, true)
  else bits.setInt32(0, value, true)
  return [...new Uint8Array(bits.buffer, 0, Math.ceil(DTYPE_BYTES[dtype]))]
}

/** The second operand repeats. It is a tensor, or the bytes of a number. */
function combine(
  k: CoreBase,
  short: string,
  fn: Binary,
  [dst, n]: Operand,
  a: Tensor,
  b: Operand | { bytes: number[] },
): void {
  const name = `__bang_${short}`
  const operands: Operand[] = [[dst, n], [a, n], ...('bytes' in b ? [] : [b])]
  const [result, ...sources] = operands.map(([tensor, count]): Operand => {
    requireSpan(k, name, tensor, count)
    requireMultiple(n, count, `The length of ${name}`)
    return [tensor.as('uint8'), count * tensor.elementBytes]
  })
  const compute = (x: number[], y = 'bytes' in b ? b.bytes : []): number[] =>
    x.map((byte, at) => fn(byte, y[at % y.length]))
  issueVector(k, name, { cost: 'arithmetic', dst: result, sources, compute })
}

export const BIT_OPERATIONS = {
  ...family(
    BITWISE,
    (name, fn: Binary) => (k: CoreBase, dst: Tensor, a: Tensor, b: Tensor, n: number) =>
      combine(k, name, fn, [dst, n], a, [b, n]),
  ),
  ...family(
    renamed('cycle_', BITWISE, ''),
    (name, fn) => (k: CoreBase, dst: Tensor, a: Tensor, segment: Tensor, n: number, m: number) =>
      combine(k, name, fn, [dst, n], a, [segment, m]),
  ),
  ...family(
    renamed('', BITWISE, '_scalar'),
    (name, fn) => (k: CoreBase, dst: Tensor, a: Tensor, value: number, n: number) =>
      combine(k, name, fn, [dst, n], a, { bytes: bytesOf(dst, value) }),
  ),
  bnot: (k: CoreBase, dst: Tensor, a: Tensor, n: number) =>
    combine(k, 'bnot', BITWISE.bxor, [dst, n], a, { bytes: [0xff] }),

  ...family(
    renamed('', COMPARISONS, '_bitindex'),
    (short, fn) => (k: CoreBase, dst: Tensor, a: Tensor, b: Tensor, n: number) => {
      const name = `__bang_${short}`
      requireArithmetic(k, name, a, b)
      requireMultiple(n, k.target.is2xx ? 512 : 8, `The length of ${name}`)
      const compute = (x: number[], y: number[]): number[] => {
        const bytes = new Array<number>(n / 8).fill(0)
        x.forEach((value, at) => (bytes[at >> 3] |= fn(value, y[at]) << (at % 8)))
        return bytes
      }
      issueVector(k, name, {
        cost: 'arithmetic',
        dst: [dst.as('uint8'), n / 8],
        sources: [
          [a, n],
          [b, n],
        ],
        compute,
      })
    },
  ),
}
