import { clamp, sum } from '../../arithmetic'

/** A residual this large has half the weight of a small one, so a row that misses for another reason bends little. */
const OUTLIER_SCALE = 0.08
/** Keeps a figure that the rows say little about near its start. */
const PRIOR_WEIGHT = 0.005
const MAX_STEP = Math.log(2.5)
const REWEIGHTINGS = 20

/** Cauchy's loss, and the pull of the start. */
export function lossOf(residuals: number[], position: number[]): number {
  const misfit = sum(residuals.map((residual) => Math.log1p((residual / OUTLIER_SCALE) ** 2)))
  return OUTLIER_SCALE ** 2 * misfit + PRIOR_WEIGHT * dot(position, position)
}

const dot = (a: number[], b: number[]): number => sum(a.map((value, at) => value * b[at]))

/** Gaussian elimination. The matrix is positive definite, so it needs no pivoting. */
function solve(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, at) => [...row, right[at]])
  for (const [at, pivot] of rows.entries()) {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[at] / pivot[at]
      for (const column of row.keys()) row[column] -= factor * pivot[column]
    }
  }
  return rows.map((row, at) => row.at(-1)! / row[at])
}

/** The Gauss-Newton step that lowers `lossOf` most, if residuals change by `slopes[figure][row]`. */
export function bestStep(slopes: number[][], residuals: number[], position: number[]): number[] {
  let step = position.map(() => 0)
  for (let round = 0; round < REWEIGHTINGS; round++) {
    const weights = residuals.map((residual, row) => {
      const moved = residual + sum(slopes.map((slope, figure) => slope[row] * step[figure]))
      return 1 / (1 + (moved / OUTLIER_SCALE) ** 2)
    })
    const weighted = slopes.map((slope) => slope.map((value, row) => value * weights[row]))
    step = solve(
      weighted.map((one, i) => slopes.map((other, j) => dot(one, other) + (i === j ? PRIOR_WEIGHT : 0))),
      weighted.map((one, figure) => -dot(one, residuals) - PRIOR_WEIGHT * position[figure]),
    )
  }
  return step.map((value) => clamp(value, -MAX_STEP, MAX_STEP))
}
