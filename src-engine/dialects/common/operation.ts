import { InputError } from '../../errors'
import type { OperationCost } from '../../program/costs'
import { Work } from '../../program/instruction'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { Region, ValueMemory } from '../../program/memory'

/** A call of a kernel, before it is ordered against the others. */
export interface Operation {
  pipe: number
  name: string
  site: number
  work: Work
  reads: Region[]
  writes: Region[]
}

export type Apply = (memory: ValueMemory) => void

export function operationOf(
  pipe: number,
  name: string,
  work: Work,
  writes: Region[],
  reads: Region[],
): Operation {
  return { pipe, name, site: kernelRuntime.site, work, reads, writes }
}

export function computeWork(
  { resource, initNs, stepNs }: OperationCost,
  operations: number,
  steps: number,
): Work {
  const work = new Work(resource, operations, steps * stepNs)
  work.initNs = initNs
  return work
}

/** The lowest address of a region, whose strides may be negative. */
export const startOf = ({ address, rows, rowStrideBytes, planes, planeStrideBytes }: Region): number =>
  address + Math.min(0, (rows - 1) * rowStrideBytes) + Math.min(0, (planes - 1) * planeStrideBytes)

export function rowAddresses({ address, rows, rowStrideBytes, planes, planeStrideBytes }: Region): number[] {
  return Array.from(
    { length: rows * planes },
    (_, row) => address + Math.floor(row / rows) * planeStrideBytes + (row % rows) * rowStrideBytes,
  )
}

/** By their extents, so regions that interleave count as overlapping. */
export const overlaps = (a: Region, b: Region): boolean =>
  a.space === b.space && startOf(a) < b.end && startOf(b) < a.end

export function requireMultiple(value: number, unit: number, what: string): void {
  if (value % unit !== 0)
    throw new InputError(`${what} is misaligned: ${value} is not a multiple of ${unit}.`)
}
