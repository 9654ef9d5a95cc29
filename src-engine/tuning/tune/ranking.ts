import type { TunePoint } from './evaluate'
import type { Space } from './space'

/** A simulated point's say in another's estimate falls by this factor with each step through the space. */
const FALLOFF = 0.35
/** The say of the mean over all simulated points. */
const PRIOR = 0.1
/** A point with no simulated neighbour is taken to be this much faster than its estimate, so that it gets tried. */
const BENEFIT_OF_DOUBT = 0.1

/** The geometric mean of the two predictions, since a real cache neither always hits nor always misses. */
const logPredicted = ({ predictedUs, predictedCachedUs = predictedUs }: TunePoint): number =>
  Math.log(Math.max(predictedUs! * predictedCachedUs!, Number.MIN_VALUE)) / 2

/**
 * Corrects a point's prediction by how far simulation differed from prediction at the points around it.
 * `doubt` is 1 far from any simulated point, and near 0 among many.
 */
export function estimator(
  space: Space,
  points: TunePoint[],
): (point: TunePoint) => { us: number; doubt: number } {
  const axes = Object.entries(space)
  const placeOf = ({ params }: TunePoint): number[] =>
    axes.map(([name, values]) => values.indexOf(params[name]))
  const known = points
    .filter(({ simulatedUs }) => simulatedUs)
    .map((point) => ({ place: placeOf(point), error: Math.log(point.simulatedUs!) - logPredicted(point) }))
  const meanError = known.reduce((total, { error }) => total + error / known.length, 0)

  return (point) => {
    const place = placeOf(point)
    let [say, weighted] = [PRIOR, PRIOR * meanError]
    for (const other of known) {
      const weight = FALLOFF ** place.reduce((steps, at, axis) => steps + Math.abs(at - other.place[axis]), 0)
      say += weight
      weighted += weight * other.error
    }
    return { us: Math.exp(logPredicted(point) + weighted / say), doubt: PRIOR / say }
  }
}

export const isWaiting = ({ refusal, simulatedUs }: TunePoint): boolean =>
  refusal === undefined && simulatedUs === undefined

/** The legal points that are not simulated yet, the most promising first. */
export function byPromise(space: Space, points: TunePoint[]): TunePoint[] {
  const estimate = estimator(space, points)
  return points
    .filter(isWaiting)
    .map((point) => {
      const { us, doubt } = estimate(point)
      return { point, hopedUs: us * (1 - BENEFIT_OF_DOUBT * doubt) }
    })
    .sort((a, b) => a.hopedUs - b.hopedUs)
    .map(({ point }) => point)
}
