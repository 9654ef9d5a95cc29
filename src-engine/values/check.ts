import { seededRandom } from '../arithmetic'
import { InputError } from '../errors'
import { DTYPE_BYTES, isFloat, type Dtype } from '../program/dtypes'
import { asKernelFault } from '../program/kernel-runtime'
import type { TensorDeclaration, ValueMemory } from '../program/memory'
import type { Program } from '../program/program'
import { integerRange, roundTo } from './rounding'
import { ValueStore } from './value-store'

const SEED = 1
/** Small enough that sums of products stay in range, large enough to tell elements apart. */
const INTEGER_NOISE_LIMIT = 50
const MAX_CHECKED_ELEMENTS = 1 << 25

/** A few units in the last place. Integers must match exactly. */
const DEFAULT_TOLERANCE: Partial<Record<Dtype, number>> = { fp16: 2e-3, bf16: 1.6e-2, fp32: 1e-4 }

export interface OutputCheck {
  tensor: string
  passed: boolean
  elements: number
  mismatches: number
  /** Over the elements that are numbers on both sides. */
  maxAbsoluteError: number
  tolerance: { relative: number; absolute: number }
  /** As text, because either may be NaN or infinite. */
  firstMismatch?: { index: number; expected: string; actual: string }
}

export interface CheckResult {
  passed: boolean
  outputs: OutputCheck[]
}

function noise(dtype: Dtype, random: () => number): number {
  if (isFloat(dtype)) return random() * 2 - 1
  const [low, high] = integerRange(dtype).map(
    (bound) => Math.sign(bound) * Math.min(Math.abs(bound), INTEGER_NOISE_LIMIT),
  )
  return low + Math.floor(random() * (high - low + 1))
}

function seed(
  { space, dtype, length, fill }: TensorDeclaration,
  memory: ValueMemory,
  random: () => number,
): Float64Array {
  return Float64Array.from({ length }, (_, index) => {
    const value = roundTo(dtype, fill ? fill(index, random) : noise(dtype, random))
    memory.write(space, index * DTYPE_BYTES[dtype], dtype, value)
    return value
  })
}

function compare(
  declaration: TensorDeclaration,
  memory: ValueMemory,
  reference: ArrayLike<number> | undefined,
): OutputCheck {
  const { space, dtype, length } = declaration
  if (reference?.length !== length) {
    throw new InputError(
      `The reference must give ${length} values for output ${space.name}, and gave ${reference?.length ?? 'none'}.`,
    )
  }
  const fallback = DEFAULT_TOLERANCE[dtype] ?? 0
  const tolerance = declaration.tolerance ?? { relative: fallback, absolute: fallback }
  const check: OutputCheck = {
    tensor: space.name,
    passed: true,
    elements: length,
    mismatches: 0,
    maxAbsoluteError: 0,
    tolerance,
  }
  for (let index = 0; index < length; index++) {
    const expected = reference[index]
    const actual = memory.read(space, index * DTYPE_BYTES[dtype], dtype)
    const error = Math.abs(actual - expected)
    if (Number.isFinite(error)) check.maxAbsoluteError = Math.max(check.maxAbsoluteError, error)
    const isClose =
      Number.isFinite(error) && error <= tolerance.absolute + tolerance.relative * Math.abs(expected)
    if (isClose || actual === roundTo(dtype, expected)) continue
    check.passed = false
    check.mismatches++
    check.firstMismatch ??= { index, expected: String(expected), actual: String(actual) }
  }
  return check
}

/** Seeds the inputs, lets `execute` run the program on them, and holds the outputs against the reference. */
export function checkValues(
  { tensors, reference }: Program,
  execute: (store: ValueStore) => OutputCheck[] | void,
): CheckResult {
  if (!reference) throw new InputError('This kernel has no reference, so its values cannot be checked.')
  const tooLong = tensors.find(({ length }) => length > MAX_CHECKED_ELEMENTS)
  if (tooLong) {
    throw new InputError(
      `Tensor ${tooLong.space.name} has ${tooLong.length} elements, and a check takes at most ${MAX_CHECKED_ELEMENTS}. Choose a smaller shape.`,
    )
  }
  const store = new ValueStore()
  const memory = store.coreMemory(0)
  const random = seededRandom(SEED)
  let expected: Record<string, ArrayLike<number>>
  try {
    const seeded = tensors.filter(({ role, fill }) => role === 'input' || fill)
    expected = reference(
      Object.fromEntries(seeded.map((tensor) => [tensor.space.name, seed(tensor, memory, random)])),
    )
  } catch (error) {
    throw asKernelFault(error)
  }
  const ownChecks = execute(store) ?? []
  const outputs = tensors
    .filter(({ role }) => role === 'output')
    .map((tensor) => compare(tensor, memory, expected?.[tensor.space.name]))
  outputs.push(...ownChecks)
  return { passed: outputs.every(({ passed }) => passed), outputs }
}
