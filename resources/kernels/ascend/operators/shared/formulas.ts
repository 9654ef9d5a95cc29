import type { Core, Tensor } from 'pipescope/ascend'

const sigmoid = (to: string, of: string): string =>
  `t = ${of} * -1; t = Exp t; t = t + 1; u = Fill 1; ${to} = u / t`
/** Horner's rule in `of`, highest power first. */
const polynomial = (to: string, of: string, [first, second, ...rest]: number[]): string =>
  [
    `${to} = ${of} * ${first}; ${to} = ${to} + ${second}`,
    ...rest.map((term) => `${to} = ${to} * ${of}; ${to} = ${to} + ${term}`),
  ].join('; ')

/** Pi in parts short enough that their multiples are exact (Cody and Waite). */
const PI_PARTS = [3.140625, 9.670257568359375e-4, 6.2771141529083252e-7, 1.2154201256553421e-10]
const lessMultiplesOfPi = (count: string): string =>
  PI_PARTS.map((part) => `v = ${count} * ${part}; u = u - v`).join('; ')
const SINE_SERIES = [-1 / 39916800, 1 / 362880, -1 / 5040, 1 / 120, -1 / 6, 1]
/** The half turns are taken off in two stages, so that large angles stay accurate. */
const sine = (halfTurnShift: number): string =>
  `t = a * ${1 / Math.PI}; t = t + ${halfTurnShift}; t = Round t; w = t * ${1 / 2048}; w = Round w; w = w * 2048;
   u = a + 0; ${lessMultiplesOfPi('w')}; w = t - w; w = w + ${-halfTurnShift}; ${lessMultiplesOfPi('w')};
   w = t * 0.5; w = Round w; w = w * -2; t = t + w; t = Abs t; t = t * -2; t = t + 1;
   w = u * u; ${polynomial('v', 'w', SINE_SERIES)}; v = v * u; v = v * t; v = v min 1; y = v max -1`
const GELU_EXPONENT =
  't = a * a; t = t * -0.0713548163; t = t + -1.5957691216; t = t * a; t = Exp t; t = t + 1'

/**
 * Element-wise operators, one vector instruction to a step. Inputs are a to d, outputs y, z and x, temporaries t to
 * w, and m is a mask. Constants that a capture does not record, such as a learning rate, are stand-ins.
 */
export const FORMULAS = {
  copy: 'y = a * 1',
  fill: 'y = Fill 0',
  scale: 'y = a * 0.5',
  abs: 'y = Abs a',
  relu: 'y = Relu a',
  clip: 't = a max 0; y = t min 6',
  square: 'y = a * a',
  exp: 'y = Exp a',
  log: 'y = Ln a',
  sqrt: 'y = Sqrt a',
  reciprocal: 't = Fill 1; y = t / a',
  rsqrt: 't = Sqrt a; u = Fill 1; y = u / t',
  round: 'y = Round a',
  sigmoid: sigmoid('y', 'a'),
  silu: 't = a * -1; t = Exp t; t = t + 1; y = a / t',
  tanh: 't = a min 20; t = t * 2; t = Exp t; u = t + -1; t = t + 1; y = u / t',
  gelu: `${GELU_EXPONENT}; y = a / t`,
  softplus: 't = Exp a; t = t + 1; y = Ln t',
  'log-sigmoid': 't = a * -1; t = Exp t; t = t + 1; t = Ln t; y = t * -1',
  softsign: 't = Abs a; t = t + 1; y = a / t',
  elu: 't = a min 0; t = Exp t; t = t + -1; u = Relu a; y = t + u',
  cosh: 't = Exp a; u = Fill 1; u = u / t; t = t + u; y = t * 0.5',
  threshold: 'm = a > 0.5; y = m ? a : 0',
  sin: sine(0),
  cos: sine(0.5),
  add: 'y = a + b',
  sub: 'y = a - b',
  mul: 'y = a * b',
  div: 'y = a / b',
  max: 'y = a max b',
  axpy: 't = b * 0.5; y = a + t',
  pow: 't = Abs a; t = Ln t; t = t * b; t = Exp t; u = t * -1; m = a < 0; y = m ? u : t',
  prelu: 't = a min 0; t = t * b; u = Relu a; y = t + u',
  remainder: 't = a / b; t = t + -0.5; t = Round t; t = t * b; y = a - t',
  compare: 'm = a < b; t = Fill 1; y = m ? t : 0',
  'relu-grad': 'm = b > 0; y = m ? a : 0',
  'sigmoid-grad': 't = a * a; t = a - t; y = t * b',
  'sqrt-grad': 't = b * 0.5; y = t / a',
  'softplus-grad': `${sigmoid('v', 'b')}; y = v * a`,
  'tanh-grad': 't = a * a; t = t * -1; t = t + 1; y = t * b',
  'silu-grad': `${sigmoid('v', 'b')}; t = v * -1; t = t + 1; t = t * b; t = t + 1; t = t * v; y = t * a`,
  'gelu-grad': `${GELU_EXPONENT.replaceAll('a', 'b')}; u = Fill 1; v = u / t; u = u - v; t = b * b; t = t * 0.2140644488; t = t + 1.5957691216; t = t * b; t = t * u; t = t + 1; t = t * v; y = t * a`,
  select: 'm = a > 0; y = m ? b : c',
  'masked-fill': 'm = b < 1; y = m ? a : 0',
  'multiply-add': 't = b * c; y = a + t',
  'divide-add': 't = b / c; y = a + t',
  lerp: 't = b - a; t = t * 0.1; y = a + t',
  swiglu: 't = a * -1; t = Exp t; t = t + 1; t = a / t; y = t * b',
  'swiglu-grad': `${sigmoid('v', 'b')}; w = v * b; z = w * a; t = w * v; t = w - t; t = t + v; t = t * c; y = t * a`,
  rotary: 't = a * b; u = a * -1; u = u * c; y = t + u',
  momentum: 't = b * 0.9; z = t + c; t = z * -0.01; y = a + t',
  adam: `t = b * 0.9; u = d * 0.1; z = t + u; t = c * 0.999; u = d * d; u = u * 0.001; x = t + u;
         t = Sqrt x; t = t + 1e-8; t = z / t; t = t * -0.001; u = a * 0.99999; y = u + t`,
}
export type Formula = keyof typeof FORMULAS

const BINARY = { '+': 'Add', '-': 'Sub', '*': 'Mul', '/': 'Div', max: 'Max', min: 'Min' } as const
const WITH_SCALAR = { '+': 'Adds', '*': 'Muls', max: 'Maxs', min: 'Mins' } as const

export const stepsOf = (formula: Formula): string[][] =>
  FORMULAS[formula].split(';').map((step) => step.trim().split(' '))

/** Those of `names` that the steps use. */
export const namesIn = (steps: string[][], names: string): string[] =>
  [...names].filter((name) => steps.some((words) => words.includes(name)))

export function issueStep(k: Core, words: string[], tiles: Record<string, Tensor>, count: number): void {
  const [to, , first, second, third, , otherwise] = words
  const dst = tiles[to]
  if (first === 'Fill') k.Duplicate(dst, Number(second), count)
  else if (first === 'Round') k.Cast(dst, tiles[second], count)
  else if (third === undefined) k[first as 'Abs' | 'Relu' | 'Exp' | 'Ln' | 'Sqrt'](dst, tiles[second], count)
  else if (second === '?') k.Select(dst, tiles.m, tiles[third], tiles[otherwise] ?? Number(otherwise), count)
  else if (to === 'm')
    k.Compare(dst, tiles[first], tiles[third] ?? Number(third), second === '<' ? 'lt' : 'gt', count)
  else if (tiles[third]) k[BINARY[second as keyof typeof BINARY]](dst, tiles[first], tiles[third], count)
  else k[WITH_SCALAR[second as keyof typeof WITH_SCALAR]](dst, tiles[first], Number(third), count)
}
