import { clamp } from '../../arithmetic'
import { InputError, unknownName } from '../../errors'
import { isFloat } from '../../program/dtypes'
import type { Tensor } from '../../program/tensors'
import { integerRange } from '../../values/rounding'
import { requireMultiple } from '../common/operation'
import type { CoreBase } from './core-base'
import { family, issueVector, requireArithmetic, requireSpan, saturated, type Operand } from './operands'

type Binary = (a: number, b: number) => number
type Unary = (a: number) => number

const add: Binary = (a, b) => a + b
const sub: Binary = (a, b) => a - b
const mul: Binary = (a, b) => a * b
const COMPARISONS = {
  eq: (a, b) => Number(a === b),
  ne: (a, b) => Number(a < b || a > b),
  lt: (a, b) => Number(a < b),
  le: (a, b) => Number(a <= b),
  gt: (a, b) => Number(a > b),
  ge: (a, b) => Number(a >= b),
} satisfies Record<string, Binary>
export const BINARY = {
  add,
  sub,
  mul,
  maxequal: (a, b) => (b > a ? b : a),
  minequal: (a, b) => (b < a ? b : a),
  ...COMPARISONS,
  and: (a, b) => Number(a !== 0 && b !== 0),
  or: (a, b) => Number(a !== 0 || b !== 0),
  xor: (a, b) => Number((a !== 0) !== (b !== 0)),
} satisfies Record<string, Binary>
const BITWISE = { band: (a, b) => a & b, bor: (a, b) => a | b, bxor: (a, b) => a ^ b } satisfies Record<
  string,
  Binary
>

const ACTIVE_LIMIT = 7.75
/** The hardware approximates these to about 1%. Here they are exact, up to the cut-offs that the guide gives. */
const ACTIVATIONS = {
  active_relu: (a) => Math.max(a, 0),
  active_abs: Math.abs,
  active_sign: Math.sign,
  active_exp: (a) => (a < -ACTIVE_LIMIT ? 2 ** -24 : Math.exp(a)),
  active_log: Math.log,
  active_recip: (a) => 1 / a,
  active_sqrt: Math.sqrt,
  active_rsqrt: (a) => 1 / Math.sqrt(a),
  active_sin: Math.sin,
  active_cos: Math.cos,
  active_sigmoid: (a) => (Math.abs(a) > ACTIVE_LIMIT ? Number(a > 0) : 1 / (1 + Math.exp(-a))),
  active_tanh: Math.tanh,
  active_gelu: (a) => 0.5 * a * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (a + 0.044715 * a ** 3))),
} satisfies Record<string, Unary>
const FUSED_STEPS: Record<string, Binary> = { M: mul, A: add, S: sub }
const FUSIONS = ['FMA', 'FMS', 'FAM', 'FSM', 'FAA', 'FAS', 'FSS', 'FSA'] as const

/** A number stands for itself throughout, and a tensor shorter than `n` repeats. */
function map(
  k: CoreBase,
  name: string,
  cost: string,
  [dst, n]: Operand,
  inputs: (Operand | number)[],
  compute: (...values: number[]) => number,
): void {
  const sources = inputs.filter((input) => typeof input !== 'number')
  requireArithmetic(k, name, dst, ...sources.map(([tensor]) => tensor))
  for (const [tensor, count] of sources) {
    requireSpan(k, name, tensor, count)
    if (count !== n) requireMultiple(n, count, `The length of ${name}`)
  }
  issueVector(k, name, {
    cost,
    dst: [dst, n],
    sources,
    compute(...values) {
      const columns = inputs.map((input) => (typeof input === 'number' ? [input] : values.shift()!))
      return Array.from({ length: n }, (_, at) =>
        compute(...columns.map((column) => saturated(k, dst.dtype, column[at % column.length]))),
      )
    },
  })
}

/** A product of 32-bit integers does not fit a double, and must wrap. */
const exact = (fn: Binary, { dtype }: Tensor): Binary => (fn === mul && !isFloat(dtype) ? Math.imul : fn)

function renamed<Table extends object, const Before extends string, const After extends string>(
  before: Before,
  table: Table,
  after: After,
): Record<`${Before}${keyof Table & string}${After}`, Binary> {
  return Object.fromEntries(Object.entries(table).map(([name, fn]) => [before + name + after, fn])) as never
}

function unary(cost: string, check: (k: CoreBase, name: string, dst: Tensor) => void) {
  return (short: string, fn: Unary) => (k: CoreBase, dst: Tensor, a: Tensor, n: number) => {
    const name = `__bang_${short}`
    check(k, name, dst)
    map(k, name, /relu|abs|sign$/.test(short) ? 'arithmetic' : cost, [dst, n], [[a, n]], fn)
  }
}

export const ELEMENTWISE = {
  ...family(
    BINARY,
    (name, fn: Binary) => (k: CoreBase, dst: Tensor, a: Tensor, b: Tensor, n: number) =>
      map(
        k,
        `__bang_${name}`,
        'arithmetic',
        [dst, n],
        [
          [a, n],
          [b, n],
        ],
        exact(fn, dst),
      ),
  ),
  ...family(
    renamed('', BINARY, '_scalar'),
    (name, fn) => (k: CoreBase, dst: Tensor, a: Tensor, value: number, n: number) =>
      map(k, `__bang_${name}`, 'arithmetic', [dst, n], [[a, n], value], exact(fn, dst)),
  ),
  ...family(
    renamed('cycle_', BINARY, ''),
    (name, fn) => (k: CoreBase, dst: Tensor, a: Tensor, segment: Tensor, n: number, m: number) =>
      map(
        k,
        `__bang_${name}`,
        'arithmetic',
        [dst, n],
        [
          [a, n],
          [segment, m],
        ],
        exact(fn, dst),
      ),
  ),
  ...family(
    { adds: add, subs: sub, muls: mul },
    (name, fn) => (k: CoreBase, dst: Tensor, a: Tensor, b: Tensor, n: number) => {
      k.target.refuseOn372(`__bang_${name}`)
      if (isFloat(dst.dtype)) throw new InputError(`__bang_${name} takes integers.`)
      map(
        k,
        `__bang_${name}`,
        'arithmetic',
        [dst, n],
        [
          [a, n],
          [b, n],
        ],
        (x, y) => clamp(fn(x, y), ...integerRange(dst.dtype)),
      )
    },
  ),
  ...family(BITWISE, (name, fn: Binary) => (k: CoreBase, dst: Tensor, a: Tensor, b: Tensor, n: number) => {
    requireSpan(k, `__bang_${name}`, dst, n)
    const [result, ...sources] = [dst, a, b].map((tensor): Operand => [
      tensor.as('uint8'),
      n * dst.elementBytes,
    ])
    issueVector(k, `__bang_${name}`, {
      cost: 'arithmetic',
      dst: result,
      sources,
      compute: (x, y) => x.map((byte, at) => fn(byte, y[at])),
    })
  }),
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
  ...family(
    { square: (a: number) => a * a, not: (a: number) => Number(a === 0) },
    unary('arithmetic', () => {}),
  ),
  ...family(
    { abs: Math.abs, relu: ACTIVATIONS.active_relu },
    unary('arithmetic', (k, name) => k.target.require3xx(name)),
  ),
  ...family(
    {
      log: Math.log2,
      pow2: (a: number) => 2 ** a,
      recip: ACTIVATIONS.active_recip,
      sqrt: Math.sqrt,
      rsqrt: ACTIVATIONS.active_rsqrt,
    },
    unary('transcendental', (k, name, { dtype }) => {
      k.target.require3xx(name)
      if (dtype !== 'fp32') throw new InputError(`${name} takes fp32, not ${dtype}.`)
    }),
  ),
  ...family(
    ACTIVATIONS,
    unary('activation', (_, name, { dtype }) => {
      if (!isFloat(dtype)) throw new InputError(`${name} takes fp16 or fp32, not ${dtype}.`)
    }),
  ),

  div(k: CoreBase, dst: Tensor, a: Tensor, b: Tensor, n: number): void {
    k.target.refuseOn372('__bang_div')
    map(
      k,
      '__bang_div',
      'transcendental',
      [dst, n],
      [
        [a, n],
        [b, n],
      ],
      (x, y) => x / y,
    )
  },

  /** `FUSION_FMA` is a x b + c, and so on. `b` and `c` are numbers, or tensors of `m` elements that repeat. */
  fusion(
    k: CoreBase,
    kind: `FUSION_${(typeof FUSIONS)[number]}`,
    dst: Tensor,
    a: Tensor,
    b: Tensor | number,
    c: Tensor | number,
    n: number,
    m = n,
  ): void {
    k.target.require3xx('__bang_fusion')
    const kinds = FUSIONS.map((known) => `FUSION_${known}`)
    if (!kinds.includes(kind)) throw unknownName('fusion', kind, kinds)
    const [first, second] = [...kind.slice(-2)].map((letter) => FUSED_STEPS[letter])
    const others = [b, c].map((input): Operand | number => (typeof input === 'number' ? input : [input, m]))
    map(k, '__bang_fusion', 'arithmetic', [dst, n], [[a, n], ...others], (x, y, z) => second(first(x, y), z))
  },
}
