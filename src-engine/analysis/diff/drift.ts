import type { AlignedPair } from './counterparts'

const MAX_POINTS = 2000

/** How much later the other run finishes something than the baseline does. */
export interface Drift {
  /** An index into the aligned pairs. */
  pair: number
  baselineEndNs: number
  behindNs: number
}

/** Where the gap between two runs opens, counted from the start of what they first have in common. */
export function driftOf(pairs: AlignedPair[]): Drift[] {
  const points: Drift[] = []
  let firstGapNs: number | undefined
  let [baselineEndNs, endNs] = [0, 0]
  pairs.forEach(({ baseline, other }, pair) => {
    if (!baseline || !other) return
    firstGapNs ??= (other.startNs ?? 0) - (baseline.startNs ?? 0)
    baselineEndNs = (baseline.startNs ?? baselineEndNs) + baseline.durNs
    endNs = (other.startNs ?? endNs) + other.durNs
    points.push({ pair, baselineEndNs, behindNs: endNs - baselineEndNs - firstGapNs })
  })
  const stride = Math.ceil(points.length / MAX_POINTS)
  return points
    .sort((a, b) => a.baselineEndNs - b.baselineEndNs)
    .filter((_, at) => at % stride === 0 || at === points.length - 1)
}
