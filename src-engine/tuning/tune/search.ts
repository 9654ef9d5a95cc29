import { InputError } from '../../errors'
import { resolveSetting } from '../../program/kernel'
import { paramsAsJson, type Params } from '../../program/params'
import type { OpenedRequest, Stage, TunePoint } from './evaluate'
import { byPromise, estimator, isWaiting } from './ranking'
import { pointsOf, spaceOf, type Space } from './space'

const SIMULATED_SHARE = 0.06
const MIN_SIMULATED = 24
const ROUNDS = 6

export interface TunePlan {
  space: Space
  /** The values that the searched parameters have without tuning. */
  start: Params
}

/** Evaluates points, perhaps on other threads. `from` and `to` are the share of the stage that they make up. */
export type Evaluator = (points: TunePoint[], stage: Stage, from: number, to: number) => Promise<TunePoint[]>

export interface Tuning {
  space: Space
  /** Every point of the space, the last parameter varying fastest. */
  points: TunePoint[]
  /** How many points are legal, and how many of those were simulated. */
  tried: number
  simulated: number
  pruned: number
  /** The fastest simulated point. Absent if none was to be simulated. */
  best?: TunePoint
  /** The kernel as it runs without tuning, which may lie outside the space. */
  start?: TunePoint
}

export function planTuning({ loaded, chip, request }: OpenedRequest, given?: Space): TunePlan {
  const space = spaceOf(loaded.kernel, request.params, given)
  const params = paramsAsJson(
    loaded.guard(() => resolveSetting(loaded.kernel, chip, request.variant, request.params)).params,
  )
  return { space, start: Object.fromEntries(Object.keys(space).map((name) => [name, params[name]])) }
}

/** Screens every point by prediction, then simulates the most promising in rounds that learn from each other. */
export async function search(
  { space, start }: TunePlan,
  evaluate: Evaluator,
  maxSimulated?: number,
): Promise<Tuning> {
  let points = await evaluate(
    pointsOf(space).map((params) => ({ params })),
    'screen',
    0,
    1,
  )
  const legal = (): TunePoint[] => points.filter(({ refusal }) => refusal === undefined)
  const simulated = (): TunePoint[] => points.filter(({ simulatedUs }) => simulatedUs !== undefined)
  const screened = legal().length
  const budget = Math.min(
    screened,
    maxSimulated ?? Math.max(MIN_SIMULATED, Math.ceil(screened * SIMULATED_SHARE)),
  )
  const isStart = ({ params }: TunePoint): boolean =>
    Object.keys(space).every((name) => params[name] === start[name])

  // A point that only simulation refuses uses up none of the budget.
  for (let done = 0; done < Math.min(budget, legal().length); done = simulated().length) {
    const waiting = points.filter(isWaiting)
    const ranked =
      budget === screened ? waiting : [...new Set([...waiting.filter(isStart), ...byPromise(space, points)])]
    const round = ranked.slice(
      0,
      budget === screened ? budget : Math.min(Math.ceil(budget / ROUNDS), budget - done),
    )
    const results = await evaluate(round, 'simulate', done / budget, (done + round.length) / budget)
    const resultOf = new Map(round.map((point, at) => [point, results[at]]))
    points = points.map((point) => resultOf.get(point) ?? point)
  }
  if (legal().length === 0)
    throw new InputError(`No point of the space is legal. The first is refused because: ${points[0].refusal}`)

  const estimate = estimator(space, points)
  const [best] = simulated().sort((a, b) => a.simulatedUs! - b.simulatedUs!)
  return {
    space,
    points: points.map((point) => (isWaiting(point) ? { ...point, estimatedUs: estimate(point).us } : point)),
    tried: legal().length,
    simulated: simulated().length,
    pruned: points.length - legal().length,
    best,
    start:
      best &&
      (points.find((point) => isStart(point) && !isWaiting(point)) ??
        (await evaluate([{ params: start }], 'simulate', 1, 1))[0]),
  }
}
