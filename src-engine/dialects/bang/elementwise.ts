import { clamp } from '../../arithmetic'
import { InputError, unknownName } from '../../errors'
import { isFloat } from '../../program/dtypes'
import type { Tensor } from '../../program/tensors'
import { integerRange } from '../../values/rounding'
import { requireMultiple } from '../common/operation'
import type { CoreBase } from './core-base'
import { ACTIVATIONS, BINARY, relu, TRANSCENDENTALS, type Binary, type Unary } from './functions'
import {
  family,
  issueVector,
  renamed,
  requireArithmetic,
  requireSpan,
  saturated,
  type Operand,
} from './operands'

const { add, sub, mul } = BINARY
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
    {
      ...renamed('', BINARY, '_scalar'),
      ...renamed('', { add, sub, mul }, '_const'),
      maxeq_scalar: BINARY.maxequal,
      mineq_scalar: BINARY.minequal,
    },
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
  ...family(
    { square: (a: number) => a * a, not: (a: number) => Number(a === 0) },
    unary('arithmetic', () => {}),
  ),
  ...family(
    { abs: Math.abs, relu },
    unary('arithmetic', (k, name) => k.target.require3xx(name)),
  ),
  ...family(
    TRANSCENDENTALS,
    unary('transcendental', (k, name, { dtype }) => {
      k.target.require3xx(name)
      if (dtype !== 'fp32') throw new InputError(`${name} takes fp32, not ${dtype}.`)
    }),
  ),
  ...family(
    renamed('active_', ACTIVATIONS, ''),
    unary('activation', (_, name, { dtype }) => {
      if (!isFloat(dtype)) throw new InputError(`${name} takes fp16 or fp32, not ${dtype}.`)
    }),
  ),

  relun: (k: CoreBase, dst: Tensor, a: Tensor, n: number, limit: number) =>
    map(k, '__bang_relun', 'arithmetic', [dst, n], [[a, n]], (value) => clamp(value, 0, limit)),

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
