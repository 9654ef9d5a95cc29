export type Binary = (a: number, b: number) => number
export type Unary = (a: number) => number

/** A comparison with NaN gives 0, and its unordered form, which ends in u, gives 1. */
export const COMPARISONS = {
  eq: (a, b) => Number(a === b),
  ne: (a, b) => Number(a < b || a > b),
  lt: (a, b) => Number(a < b),
  le: (a, b) => Number(a <= b),
  gt: (a, b) => Number(a > b),
  ge: (a, b) => Number(a >= b),
  equ: (a, b) => Number(!(a < b || a > b)),
  neu: (a, b) => Number(a !== b),
  ltu: (a, b) => Number(!(a >= b)),
  leu: (a, b) => Number(!(a > b)),
  gtu: (a, b) => Number(!(a <= b)),
  geu: (a, b) => Number(!(a < b)),
} satisfies Record<string, Binary>

export const BINARY = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  maxequal: (a, b) => (b > a ? b : a),
  minequal: (a, b) => (b < a ? b : a),
  maximum: (a, b) => (b > a || Number.isNaN(a) ? b : a),
  minimum: (a, b) => (b < a || Number.isNaN(a) ? b : a),
  nan_maximum: Math.max as Binary,
  nan_minimum: Math.min as Binary,
  ...COMPARISONS,
  and: (a, b) => Number(a !== 0 && b !== 0),
  or: (a, b) => Number(a !== 0 || b !== 0),
  xor: (a, b) => Number((a !== 0) !== (b !== 0)),
} satisfies Record<string, Binary>

export const relu: Unary = (a) => Math.max(a, 0)
const recip: Unary = (a) => 1 / a
const rsqrt: Unary = (a) => 1 / Math.sqrt(a)
const pow2: Unary = (a) => 2 ** a
const gelu: Unary = (a) => 0.5 * a * (1 + Math.tanh(Math.sqrt(2 / Math.PI) * (a + 0.044715 * a ** 3)))

export const TRANSCENDENTALS = {
  log: Math.log2,
  pow2,
  recip,
  sqrt: Math.sqrt,
  rsqrt,
  sin: Math.sin,
  cos: Math.cos,
}

const ACTIVE_LIMIT = 7.75
/** The hardware approximates these to about 1%. Here they are exact, up to the cut-offs that the guide gives. */
export const ACTIVATIONS = {
  relu,
  abs: Math.abs,
  sign: Math.sign,
  exp: (a) => (a < -ACTIVE_LIMIT ? 2 ** -24 : Math.exp(a)),
  exphp: Math.exp,
  exp_less_0: Math.exp,
  pow2,
  log: Math.log,
  loghp: Math.log,
  recip,
  reciphp: recip,
  recip_greater_1: recip,
  sqrt: Math.sqrt,
  sqrthp: Math.sqrt,
  rsqrt,
  rsqrthp: rsqrt,
  sin: Math.sin,
  cos: Math.cos,
  sigmoid: (a) => (Math.abs(a) > ACTIVE_LIMIT ? Number(a > 0) : 1 / (1 + Math.exp(-a))),
  tanh: Math.tanh,
  gelu,
  gelup: gelu,
} satisfies Record<string, Unary>
