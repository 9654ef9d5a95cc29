import type { AlignedPair } from './counterparts'

const MAX_POINTS = 2000

/** How much later the other run finishes something than the baseline does. */
export interface Drift {
  /** An index into the aligned pairs. */
  pair: number
  lane: string
  baselineEndNs: number
  behindNs: number
}

/** Where the gap between two runs opens, lane by lane, counted from the start of what they first have in common. */
export function driftOf(pairs: AlignedPair[]): Drift[] {
  const points: Drift[] = []
  let firstGapNs: number | undefined
  let [baselineEndNs, endNs] = [0, 0]
  pairs.forEach(({ lane, baseline, other }, pair) => {
    if (!baseline || !other) return
    firstGapNs ??= (other.startNs ?? 0) - (baseline.startNs ?? 0)
    baselineEndNs = (baseline.startNs ?? baselineEndNs) + baseline.durNs
    endNs = (other.startNs ?? endNs) + other.durNs
    points.push({ pair, lane, baselineEndNs, behindNs: endNs - baselineEndNs - firstGapNs })
  })
  points.sort((a, b) => a.baselineEndNs - b.baselineEndNs)
  const lanes = [...Map.groupBy(points, ({ lane }) => lane).values()]
  const stride = Math.ceil(points.length / MAX_POINTS)
  return lanes.flatMap((ofLane) => ofLane.filter((_, at) => at % stride === 0 || at === ofLane.length - 1))
}
