/** The plain product of A[m, k] and B, which is [k, n] or, transposed, [n, k]. */
export function product(
  { a, b }: Record<string, Float64Array>,
  { m, n, k }: { m: number; n: number; k: number },
  isBTransposed = false,
): Float64Array {
  return Float64Array.from({ length: m * n }, (_, at) => {
    const [row, column] = [Math.floor(at / n), at % n]
    let sum = 0
    for (let depth = 0; depth < k; depth++)
      sum += a[row * k + depth] * b[isBTransposed ? column * k + depth : depth * n + column]
    return sum
  })
}
