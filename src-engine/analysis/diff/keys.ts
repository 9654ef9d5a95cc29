import { StringTable } from '../../run/columns'
import type { Keys } from './align'

/** The baseline's, then the other run's. */
export type Both<T> = [baseline: T, other: T]

export const mapBoth = <T, U>([baseline, other]: Both<T>, map: (one: T, side: 0 | 1) => U): Both<U> => [
  map(baseline, 0),
  map(other, 1),
]

/** Equal texts get equal keys. */
export function keysOf(texts: Both<string[]>): Keys {
  const table = new StringTable()
  return mapBoth(texts, (side) => side.map((text) => table.intern(text)))
}

/**
 * A name without what numbers its instance: `Conv2D1`, `Cast-op42` and `allReduce__503_0_1` lose their ends.
 * Digits that belong to the type stay, as in `MatMulV2`.
 */
export function stemOf(name: string, type = ''): string {
  const typeAt = type ? name.lastIndexOf(type) : -1
  const kept = typeAt < 0 ? 0 : typeAt + type.length
  const rest = name
    .slice(kept)
    .replaceAll(typeAt < 0 ? /(?<=[-_#/ ]|-op)\d+(?![a-z\d])/gi : /\d+(?![a-z\d])/gi, '')
  const stem = name.slice(0, kept) + rest
  let end = stem.length
  while (end > 0 && '-_# '.includes(stem[end - 1])) end--
  return stem.slice(0, end) || name
}
