export const pairCount = (n: number): number => (n * (n - 1)) / 2

/** The rows of output `index`: (0, 1), (0, 2), ... (1, 2), ... */
export function pairAt(n: number, index: number): { i: number; j: number } {
  const after = pairCount(n) - 1 - index
  const rowLength = Math.floor((1 + Math.sqrt(1 + 8 * after)) / 2)
  return { i: n - 1 - rowLength, j: n - 1 - (after - pairCount(rowLength)) }
}

function norm(values: Float64Array, p: number): number {
  if (p === 0) return values.filter((value) => value !== 0).length
  const largest = values.reduce((a, b) => Math.max(a, b))
  if (p === Infinity || largest === 0) return largest
  return largest * values.reduce((total, value) => total + (value / largest) ** p, 0) ** (1 / p)
}

/** The reference. */
export function distances(x: Float64Array, n: number, m: number, p: number): number[] {
  const result: number[] = []
  for (let i = 0; i < n; i++) {
    const row = x.subarray(i * m, (i + 1) * m)
    for (let j = i + 1; j < n; j++) {
      const differences = row.map((value, at) => Math.abs(value - x[j * m + at]))
      result.push(norm(differences, p))
    }
  }
  return result
}
