import { alignDown, alignUp, clamp } from '../arithmetic'

/** How hard to thin out the loops of a program that is too long to simulate whole. */
export interface Sampling {
  /** Aim to issue one instruction in this many. Outer loops are thinned first. */
  ratio: number
  /** The outermost loop is not cut to fewer iterations. The floor falls for the loops inside it. */
  minIterations: number
}

export interface SamplingChoice {
  /** Undefined where the program is short enough to simulate whole. */
  sampling?: Sampling
  /** About how many instructions the whole program has, and how many the sample. */
  instructions: number
  issued: number
}

/** A stretch of iterations that is issued. Those between stretches are skipped. */
export interface Stretch {
  from: number
  to: number
  /** How many iterations each of these stands for. */
  weight: number
}

const MIN_LOOP_ITERATIONS = 8
/** With fewer, a window is too short for cores that drift apart to meet in the cache as they really do. */
const STEADY_ITERATIONS = 12
const MAX_WINDOWS = 32
const ITERATIONS_PER_WINDOW = 16

/**
 * Picks the iterations of a loop to simulate, all in one stretch if it is too short to gain from skipping.
 * The head and tail run as they are, which also covers the time in which other cores start or end. The middle is cut into equal strata, each timed by a window at its centre,
 * so a cost that drifts along the loop is followed. Unweighted iterations before a window refill the caches.
 * Every jump is a multiple of `period`, which keeps ping-pong buffers in step.
 */
export function planStretches(
  iterations: number,
  { ratio, minIterations }: Sampling,
  period: number,
): Stretch[] {
  const issued = Math.max(MIN_LOOP_ITERATIONS, minIterations, 4 * period, iterations / ratio)
  if (iterations < issued * 1.5) return [{ from: 0, to: iterations, weight: 1 }]
  const head = alignUp(Math.max(3, issued / 6), period)
  const minTail = Math.max(period, alignDown(issued / 6, period))
  const windows = clamp(Math.floor(issued / Math.max(ITERATIONS_PER_WINDOW, 4 * period)), 1, MAX_WINDOWS)
  const perWindow = (issued - head - minTail) / windows
  const warmUp = alignDown(perWindow / 5, period)
  const measured = Math.max(period, alignDown(perWindow - warmUp, period))
  const middle = alignDown(iterations - head - minTail, period)

  const stretches: Stretch[] = [{ from: 0, to: head, weight: 1 }]
  for (let window = 0; window < windows; window++) {
    const stratumFrom = head + alignDown((middle * window) / windows, period)
    const length = head + alignDown((middle * (window + 1)) / windows, period) - stratumFrom
    const from = stratumFrom + alignDown((length - warmUp - measured) / 2, period) + warmUp
    if (warmUp > 0) stretches.push({ from: from - warmUp, to: from, weight: 1 })
    stretches.push({ from, to: from + measured, weight: (length - warmUp) / measured })
  }
  stretches.push({ from: head + middle, to: iterations, weight: 1 })
  return stretches
}

/**
 * What is left for the loops inside one of which `issued` iterations run. Outer loops keep the most iterations:
 * inner ones skip the same stretch every time round, which leaves the reuse of cached data as it is.
 */
export function samplingInside(
  { ratio, minIterations }: Sampling,
  iterations: number,
  issued: number,
): Sampling {
  return {
    ratio: issued > 0 ? Math.max(1, (ratio * issued) / iterations) : ratio,
    minIterations: Math.min(
      minIterations,
      Math.max(STEADY_ITERATIONS, (minIterations * MIN_LOOP_ITERATIONS) / issued),
    ),
  }
}
