import { InputError, unknownName } from '../../errors'
import type { Dtype } from '../../program/dtypes'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { TensorDeclaration } from '../../program/memory'
import type { Core, Tensor } from '../ascend'

export type Shape = readonly number[]
export type Fold = 'sum' | 'min' | 'max'
export type SegmentFold = Fold | 'mean' | 'prod'

/** An element-wise operation, as a value and as vector instructions. `dst` is never one of the sources. */
export interface ElementRule {
  name: string
  compute(...values: number[]): number
  issue(k: Core, dst: Tensor, sources: Tensor[], count: number): void
}

export interface ConvWindow {
  padH: number
  padW: number
  strideH: number
  strideW: number
}

export type Operation =
  | { kind: 'placeholder'; name: string; fill?: TensorDeclaration['fill'] }
  | { kind: 'elementwise'; rule: ElementRule; warning?: string }
  | { kind: 'broadcast' | 'materialize' | 'four2five' | 'five2four' }
  | { kind: 'reduce'; fold: Fold; axes: number[] }
  | { kind: 'segment'; fold: SegmentFold; members: number[][]; initValue: number }
  | { kind: 'concat'; axis: number }
  | { kind: 'conv'; window: ConvWindow }

/** A symbolic tensor: a node of the graph that `auto_schedule` turns into a kernel. */
export class TeTensor {
  constructor(
    readonly shape: Shape,
    readonly dtype: Dtype,
    readonly operation: Operation,
    readonly sources: TeTensor[] = [],
    /** Its instructions are charged to the line that made it. */
    readonly site = kernelRuntime.site,
  ) {}
}

export const sizeOf = (shape: Shape): number => shape.reduce((size, length) => size * length, 1)
export const stridesOf = (shape: Shape): number[] => shape.map((_, axis) => sizeOf(shape.slice(axis + 1)))
export const shapeText = (shape: Shape): string => `[${shape.join(', ')}]`

/** Every node under `roots` once, sources first. It does not look behind a node that `isLeaf`. */
export function nodesUnder(roots: TeTensor[], isLeaf?: (node: TeTensor) => boolean): TeTensor[] {
  const nodes = new Set<TeTensor>()
  const visit = (node: TeTensor): void => {
    if (nodes.has(node)) return
    if (!isLeaf?.(node)) node.sources.forEach(visit)
    nodes.add(node)
  }
  roots.forEach(visit)
  return [...nodes]
}

const DTYPES = ['fp16', 'fp32', 'int8', 'uint8', 'int16', 'uint16', 'int32'] as const
/** `float16` and `float32` are TensorEngine's own spellings. */
export type DtypeName = (typeof DTYPES)[number] | 'float16' | 'float32'

export function parseDtype(name: string): Dtype {
  const dtype = DTYPES.find((known) => known === String(name).replace('float', 'fp'))
  if (!dtype) throw unknownName('dtype', name, DTYPES)
  return dtype
}

export function checkShape(call: string, shape: Shape): Shape {
  if (Array.isArray(shape) && shape.every((length) => Number.isSafeInteger(length) && length > 0))
    return [...shape]
  throw new InputError(`${call} needs a shape: a list of whole numbers from 1, not ${JSON.stringify(shape)}.`)
}

export function checkTensor(call: string, tensor: TeTensor): TeTensor {
  if (tensor instanceof TeTensor) return tensor
  throw new InputError(`${call} needs a tensor, not ${String(tensor)}.`)
}

/** For the operand of a compute call. */
export function checkOperand(call: string, tensor: TeTensor, dtypes: readonly Dtype[]): TeTensor {
  if (checkTensor(call, tensor).operation.kind === 'reduce') {
    throw new InputError(
      `${call} cannot follow a reduction within one operator. Pass the reduction through materialize() to start another.`,
    )
  }
  if (dtypes.includes(tensor.dtype)) return tensor
  throw new InputError(`${call} does not support ${tensor.dtype}. It takes: ${dtypes.join(', ')}.`)
}

export function checkAxis(call: string, axis: number, { length: rank }: Shape): number {
  if (Number.isInteger(axis) && axis >= -rank && axis < rank) return (axis + rank) % rank
  throw new InputError(`${call}: axis ${axis} is out of range. It must be from ${-rank} to ${rank - 1}.`)
}
