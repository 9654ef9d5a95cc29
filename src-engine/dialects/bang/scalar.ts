import { InputError, unknownName } from '../../errors'
import type { ValueMemory } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { computeWork } from '../common/operation'
import type { CoreBase } from './core-base'
import { BINARY } from './functions'
import { store, valuesOf } from './operands'

const NONLINEAR = {
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
  pow: Math.pow,
}
const FUNCTIONS = {
  ...BINARY,
  ...NONLINEAR,
  abs: Math.abs,
  copy: (a: number) => a,
  div: (a: number, b: number) => a / b,
}

export function issueScalar(
  k: CoreBase,
  name: string,
  operation: string,
  dst: Tensor,
  inputs: (Tensor | number)[],
  compute: (...values: number[]) => number,
): void {
  const tensors = [dst, ...inputs.filter((input) => typeof input !== 'number')]
  if (!tensors.every((tensor) => tensor instanceof Tensor && tensor.memory !== 'WRAM'))
    throw new InputError(`${name} takes numbers, and elements of any memory but WRAM.`)
  const [write, ...reads] = tensors.map((tensor) => tensor.region(1))
  const cost = k.target.costs.operation('scalar', operation, dst.dtype, 1)
  const work = computeWork(cost, 1, 1)
  // The scalar unit waits for each element that is not in NRAM.
  for (const { memory } of tensors)
    if (memory !== 'NRAM') work.initNs += k.target.chip.paths[`${memory}>NRAM`]?.latencyNs ?? 0
  const apply = (memory: ValueMemory): void => {
    const values = inputs.map((input) =>
      typeof input === 'number' ? input : valuesOf(memory, [input, 1])[0],
    )
    store(k, memory, dst, [compute(...values)])
  }
  k.issue({ name, pipe: cost.pipe, work, writes: [write], reads, apply })
}

/** One statement of C, such as `dst[0] = a[0] / b[0]`, on the first elements of its tensors. */
export function scalar(
  k: CoreBase,
  name: keyof typeof FUNCTIONS,
  dst: Tensor,
  ...inputs: (Tensor | number)[]
): void {
  if (!Object.hasOwn(FUNCTIONS, name)) throw unknownName('scalar function', name, Object.keys(FUNCTIONS))
  const compute: (...values: number[]) => number = FUNCTIONS[name]
  if (inputs.length !== compute.length) throw new InputError(`${name} takes ${compute.length} operands.`)
  const operation = name === 'div' ? 'divide' : name in NONLINEAR ? 'nonlinear' : 'simple'
  issueScalar(k, `scalar ${name}`, operation, dst, inputs, compute)
}
