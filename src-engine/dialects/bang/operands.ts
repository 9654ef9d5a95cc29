import { ceilDiv, clamp } from '../../arithmetic'
import { InputError } from '../../errors'
import { isFloat, type Dtype } from '../../program/dtypes'
import type { Region, ValueMemory } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'
import { computeWork, overlaps, requireMultiple } from '../common/operation'
import type { CoreBase } from './core-base'
import { VECTOR_BYTES } from './target'

export const LARGEST: Partial<Record<Dtype, number>> = { fp16: 65504, fp32: 3.4028234663852886e38 }

/** A tensor and how many of its elements a call touches. */
export type Operand = [tensor: Tensor, count: number]

export function tensorIn(memory: string, tensor: Tensor, name: string): Tensor {
  if (!(tensor instanceof Tensor))
    throw new InputError(`${name} expects a tensor, but got ${String(tensor)}.`)
  if (tensor.memory !== memory)
    throw new InputError(`${name} needs this operand in ${memory}, not in ${tensor.memory}.`)
  return tensor
}

export const valuesOf = (
  memory: ValueMemory,
  [{ space, address, dtype, elementBytes }, count]: Operand,
): number[] =>
  Array.from({ length: count }, (_, at) => memory.read(space, address + at * elementBytes, dtype))

/** The 2xx generation has no infinity: what is out of range becomes the largest number. */
export function saturated(k: CoreBase, dtype: Dtype, value: number): number {
  const largest = LARGEST[dtype]
  if (!largest || !k.target.is2xx) return value
  return Number.isNaN(value) ? largest : clamp(value, -largest, largest)
}

/** An undefined value leaves its element as it is. */
export function store(k: CoreBase, memory: ValueMemory, dst: Tensor, values: (number | undefined)[]): void {
  const { space, address, dtype, elementBytes } = dst
  values.forEach((value, at) => {
    if (value !== undefined)
      memory.write(space, address + at * elementBytes, dtype, saturated(k, dtype, value))
  })
}

/** On the 2xx generation, so many elements must fill whole units of bytes. */
export function requireSpan(
  k: CoreBase,
  name: string,
  tensor: Tensor,
  count: number,
  unitBytes = VECTOR_BYTES,
): void {
  const { elementBytes } = tensorIn('NRAM', tensor, name)
  if (k.target.is2xx) requireMultiple(count * elementBytes, unitBytes, `A length of ${name} in bytes`)
}

export function requireArithmetic(k: CoreBase, name: string, ...tensors: Tensor[]): void {
  const { dtype } = tensorIn('NRAM', tensors[0], name)
  if (dtype === 'bf16' || dtype === 'int4')
    throw new InputError(`${name} has no ${dtype} on ${k.target.chip.id}.`)
  if (!isFloat(dtype)) k.target.require3xx(`${name} on ${dtype}`)
  const other = tensors.find((tensor) => tensorIn('NRAM', tensor, name).dtype !== dtype)
  if (other)
    throw new InputError(`The operands of ${name} must have one type, not ${dtype} and ${other.dtype}.`)
}

export function nramRegion(k: CoreBase, name: string, [tensor, count]: Operand): Region {
  tensorIn('NRAM', tensor, name)
  if (k.target.is2xx) requireMultiple(tensor.address, 64, `An NRAM address of ${name}`)
  return tensor.region(wholeNumber(count, `A length of ${name}`, 1))
}

export function requireApart(name: string, write: Region, read: Region): void {
  if (overlaps(write, read)) throw new InputError(`The result of ${name} must not overlap its source.`)
}

export interface VectorCall {
  /** An operation of the chip's vector unit. */
  cost: string
  dst: Operand
  sources: Operand[]
  /** How many elements the unit goes through; by default those of the longest operand. */
  elements?: number
  apart?: boolean
  compute(...sources: number[][]): (number | undefined)[]
  /** Writes what is not of the result's type, such as an index. */
  finish?(memory: ValueMemory, ...sources: number[][]): void
}

export function issueVector(k: CoreBase, name: string, call: VectorCall): void {
  const { dst, sources } = call
  const [write, ...reads] = [dst, ...sources].map((operand) => nramRegion(k, name, operand))
  if (call.apart) requireApart(name, write, reads[0])
  const [widest] = [...sources, dst].reduce((a, b) => (b[0].elementBytes > a[0].elementBytes ? b : a))
  const elements = call.elements ?? Math.max(dst[1], sources[0]?.[1] ?? 0)
  const perStep = VECTOR_BYTES / widest.elementBytes
  const cost = k.target.costs.operation('vector', call.cost, widest.dtype, perStep)
  const apply = (memory: ValueMemory): void => {
    const values = sources.map((source) => valuesOf(memory, source))
    store(k, memory, dst[0], call.compute(...values))
    call.finish?.(memory, ...values)
  }
  const work = computeWork(cost, elements, ceilDiv(elements, perStep))
  k.issue({ name, pipe: cost.pipe, work, writes: [write], reads, apply })
}

/** Built-ins that take the core first, by their names without `__bang_`. */
export function family<const Name extends string, Entry, Builtin>(
  table: Record<Name, Entry>,
  make: (name: string, entry: Entry) => Builtin,
): Record<Name, Builtin> {
  const entries = Object.entries<Entry>(table).map(([name, entry]) => [name, make(name, entry)])
  return Object.fromEntries(entries)
}

export function renamed<Table extends object, const Before extends string, const After extends string>(
  before: Before,
  table: Table,
  after: After,
): Record<`${Before}${keyof Table & string}${After}`, Table[keyof Table]> {
  return Object.fromEntries(Object.entries(table).map(([name, fn]) => [before + name + after, fn])) as never
}
