import type { Prediction } from '../prediction/verrocchio'
import type { Simulation } from '../simulation/simulate'
import type { Experiment } from './experiment'

/** Differences below this are rounding. */
const NEGLIGIBLE_NS = 1e-3
/** The split simulates once for each effect, so a long run uses a smaller sample for it. */
const BUDGET_INSTRUCTIONS = 150_000

export interface GapEntry {
  cause: string
  us: number
  description: string
}

const IMBALANCE =
  'With every effect off, cores that differ from the representative one, or work that the formulas leave out.'
const SAMPLING =
  'The other causes were measured on a small sample of this long run; this is what the sample missed.'

/**
 * Splits simulated minus predicted time by switching the effects off one after another, from the last to the first.
 * Effects interact, so each share is what it adds to those before it. The shares add up to the whole.
 */
export function splitGap(
  whole: Experiment,
  simulation: Simulation,
  prediction: Prediction,
  exact: boolean,
): GapEntry[] {
  const stage = 'Splitting the gap'
  const coarse = whole.issued > 3 * BUDGET_INSTRUCTIONS ? whole.coarser(BUDGET_INSTRUCTIONS) : whole
  const experiment = coarse.issued < whole.issued / 2 ? coarse : whole
  const isResampled = experiment !== whole || (exact && experiment.sampling !== undefined)
  const full = isResampled ? experiment.simulate({ stage }) : simulation
  const predicted = isResampled ? experiment.predict({ stage }) : prediction
  const shares: [cause: string, ns: number, description: string][] = []
  const effects = new Set(experiment.effects)
  let last = full
  for (const effect of [...effects].reverse()) {
    effects.delete(effect)
    const next = last.idleEffects.includes(effect)
      ? last
      : experiment.simulate({ effects: new Set(effects), stage })
    // The prediction has its own term for skew.
    const predictedNs = effect === 'skew' ? predicted.timeNs - predicted.withoutSkewNs : 0
    shares.unshift([effect, last.timeNs - next.timeNs - predictedNs, experiment.machine.effects[effect]])
    last = next
  }
  shares.unshift(['imbalance', last.timeNs - predicted.withoutSkewNs, IMBALANCE])
  shares.push([
    'sampling',
    simulation.timeNs - prediction.timeNs - (full.timeNs - predicted.timeNs),
    SAMPLING,
  ])
  return shares
    .filter(([, ns]) => Math.abs(ns) > NEGLIGIBLE_NS)
    .map(([cause, ns, description]) => ({ cause, us: ns / 1000, description }))
}
