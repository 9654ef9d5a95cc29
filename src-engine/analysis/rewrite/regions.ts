import type { Work } from '../../program/instruction'
import { Region } from '../../program/memory'
import { isSameRegion } from '../hazards/access'

export const readsOf = ({ read, read2, read3 }: Work): Region[] =>
  [read, read2, read3].filter((region) => region !== undefined)

export const isDense = ({ rows, rowBytes, rowStrideBytes, planes }: Region): boolean =>
  planes === 1 && (rows === 1 || rowStrideBytes === rowBytes)

export const isSamePlace = (a: Region, b: Region): boolean => a.space === b.space && isSameRegion(a, b)

/** Whether every row of `b` lies in a gap between the rows of `a`. */
function fitsBetweenRows(a: Region, b: Region): boolean {
  const stride = a.rowStrideBytes
  if (a.rows === 1 || stride <= 0 || a.planes > 1 || b.planes > 1) return false
  if (b.rows > 1 && b.rowStrideBytes % stride !== 0) return false
  const offset = (((b.address - a.address) % stride) + stride) % stride
  return offset >= a.rowBytes && offset + b.rowBytes <= stride
}

/** Errs towards yes, which can only forbid a rewrite. */
export function mayOverlap(a: Region, b: Region): boolean {
  if (a.space !== b.space || a.address >= b.end || b.address >= a.end) return false
  return !fitsBetweenRows(a, b) && !fitsBetweenRows(b, a)
}

/** Errs towards no. */
export const covers = (outer: Region, inner: Region): boolean =>
  isDense(outer) ? outer.address <= inner.address && outer.end >= inner.end : isSameRegion(outer, inner)

/** What is left of `region` once `cut` is overwritten. Errs towards more. */
export function remainderOf(region: Region, cut: Region): Region[] {
  if (covers(cut, region)) return []
  if (!isDense(region) || !isDense(cut) || !mayOverlap(region, cut)) return [region]
  const { space, address, end } = region
  const pieces = [
    new Region(space, address, cut.address - address),
    new Region(space, cut.end, end - cut.end),
  ]
  return pieces.filter(({ rowBytes }) => rowBytes > 0)
}
