export const ceilDiv = (value: number, divisor: number): number => Math.ceil(value / divisor)
export const alignUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit
export const alignDown = (value: number, unit: number): number => Math.floor(value / unit) * unit
export const clamp = (value: number, low: number, high: number): number =>
  Math.min(Math.max(value, low), high)

export function sum(values: Iterable<number>): number {
  let total = 0
  for (const value of values) total += value
  return total
}

/** Numbers in [0, 1) that repeat exactly for one seed: a Weyl sequence through an integer hash. */
export function seededRandom(seed: number): () => number {
  let state = seed | 0
  return () => {
    state = (state + 0x9e3779b9) | 0
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }
}
