import type { Region } from '../../program/memory'
import type { Culprit } from './hazard'

export type AccessMode = 'read' | 'write' | 'atomic'

/** One instruction's use of one region. */
export interface Access extends Culprit {
  region: Region
  mode: AccessMode
  /** The pipe's number among all pipes of the program, and the instruction's among that pipe's. */
  lane: number
  tick: number
}

/** Whether an earlier access is sure to have ended before the present one starts. */
export type IsOrdered = (earlier: Access) => boolean

/** What a shadow of memory tells its owner. */
export interface ShadowListener {
  onRace(earlier: Access, later: Access, address: number): void
  onUnwritten(access: Access, address: number): void
}

/** Calls `visit` with each run of bytes, until it returns true. */
export function someRun(region: Region, visit: (start: number, end: number) => boolean | void): boolean {
  const { rowBytes, rowStrideBytes } = region
  const isSolid = rowStrideBytes >= 0 && rowStrideBytes <= rowBytes
  const runBytes = isSolid ? (region.rows - 1) * rowStrideBytes + rowBytes : rowBytes
  for (let plane = 0; plane < region.planes; plane++) {
    for (let row = 0; row < (isSolid ? 1 : region.rows); row++) {
      const start = region.address + plane * region.planeStrideBytes + row * rowStrideBytes
      if (visit(start, start + runBytes)) return true
    }
  }
  return false
}

export function isSameRegion(a: Region, b: Region): boolean {
  return (
    a.address === b.address &&
    a.rowBytes === b.rowBytes &&
    a.rows === b.rows &&
    a.rowStrideBytes === b.rowStrideBytes &&
    a.planes === b.planes &&
    a.planeStrideBytes === b.planeStrideBytes
  )
}

/** A byte that both regions touch, or -1. */
export function sharedByte(a: Region, b: Region): number {
  let shared = -1
  if (a.rowStrideBytes >= 0 && b.rowStrideBytes >= 0 && (a.end <= b.address || b.end <= a.address))
    return shared
  someRun(a, (aStart, aEnd) =>
    someRun(b, (bStart, bEnd) => {
      if (aStart < bEnd && bStart < aEnd) shared = Math.max(aStart, bStart)
      return shared >= 0
    }),
  )
  return shared
}
