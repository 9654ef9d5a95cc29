import { InputError } from '../../errors'
import { isFloat } from '../../program/dtypes'
import type { ValueMemory } from '../../program/memory'
import type { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'
import type { CoreBase } from './core-base'
import { family, renamed, store, tensorIn, valuesOf } from './operands'

type Update = (held: number, given: number) => number

const UPDATES = {
  add: (held, given) => held + given,
  max: Math.max as Update,
  min: Math.min as Update,
  exch: (_, given) => given,
  and: (held, given) => held & given,
  or: (held, given) => held | given,
  xor: (held, given) => held ^ given,
  inc: (held, limit) => (held < limit ? held + 1 : 0),
  dec: (held, limit) => (held === 0 || held > limit ? limit : held - 1),
} satisfies Record<string, Update>

const swapFor =
  (value: number): Update =>
  (held, expected) =>
    held === expected ? value : held

/** Updates `count` elements of GDRAM at once. `old` gets them as they were. */
function update(
  k: CoreBase,
  short: string,
  fn: Update,
  old: Tensor | undefined,
  global: Tensor,
  given: Tensor | number,
  count: number,
): void {
  const name = `__bang_${short}`
  const write = tensorIn('GDRAM', global, name).region(wholeNumber(count, 'The count', 1))
  if (isFloat(global.dtype) && /_(and|x?or|inc|dec)$/.test(short))
    throw new InputError(`${name} takes integers.`)
  const reads = typeof given === 'number' ? [] : [tensorIn('NRAM', given, name).region(count)]
  const [there, back] = [k.target.costs.path('NRAM', 'GDRAM'), k.target.costs.path('GDRAM', 'NRAM')]
  const work = there.copy(write, write)
  work.atomic = true
  let before: number[] = []
  const apply = (memory: ValueMemory): void => {
    before = valuesOf(memory, [global, count])
    const values = typeof given === 'number' ? [given] : valuesOf(memory, [given, count])
    store(
      k,
      memory,
      global,
      before.map((held, at) => fn(held, values[at % values.length])),
    )
  }
  k.issue({ name, pipe: there.pipe, work, writes: [write], reads, apply })
  if (!old) return
  const returned = tensorIn('NRAM', old, name).region(count)
  const giveBack = (memory: ValueMemory): void => store(k, memory, old, before)
  k.issue({
    name,
    pipe: back.pipe,
    work: back.copy(returned, write),
    writes: [returned],
    reads: [],
    apply: giveBack,
  })
}

export const ATOMICS = {
  ...family(
    renamed('atomic_', UPDATES, ''),
    (name, fn) =>
      (k: CoreBase, old: Tensor, global: Tensor, given: Tensor | number, count: number = 1) =>
        update(k, name, fn, old, global, given, count),
  ),
  ...family(
    renamed('atomic_reduce_', UPDATES, ''),
    (name, fn) =>
      (k: CoreBase, global: Tensor, given: Tensor | number, count: number = 1) =>
        update(k, name, fn, undefined, global, given, count),
  ),
  atomic_cas: (k: CoreBase, old: Tensor, global: Tensor, expected: number, value: number) =>
    update(k, 'atomic_cas', swapFor(value), old, global, expected, 1),
  atomic_reduce_cas: (k: CoreBase, global: Tensor, expected: number, value: number) =>
    update(k, 'atomic_reduce_cas', swapFor(value), undefined, global, expected, 1),
}
