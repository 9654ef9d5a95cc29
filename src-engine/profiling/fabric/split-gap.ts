import { FABRIC_EFFECTS } from '../../program/fabric/effects'
import type { HostProgram } from '../../program/fabric/host-program'
import { isQuickToRepeat } from '../../program/fabric/job-model'
import type { Prediction } from '../../prediction/verrocchio'
import type { Simulation } from '../../simulation/simulate'
import type { Experiment } from '../experiment'
import type { GapEntry } from '../gap'
import { jobModelOf } from './job-models'

const NEGLIGIBLE_NS = 1e-2
const SHARING =
  'The formulas give each operation its links and cores alone, and run the steps of a collective in lockstep.'

/** The closed form has a term for every effect, so an effect's share is only what that term misses. */
export function splitJobGap(
  experiment: Experiment,
  simulation: Simulation,
  prediction: Prediction,
): GapEntry[] {
  const isSplit = isQuickToRepeat(jobModelOf(experiment.program as HostProgram, experiment.effects))
  const stage = 'Splitting the gap'
  const shares: [cause: string, ns: number, description: string][] = []
  const remaining = [...experiment.effects] as (keyof typeof FABRIC_EFFECTS)[]
  let gapNs = simulation.timeNs - prediction.timeNs
  while (isSplit && remaining.length > 0 && Math.abs(gapNs) > NEGLIGIBLE_NS) {
    const effect = remaining.pop()!
    const effects = new Set(remaining)
    const leftNs =
      experiment.simulate({ effects, stage }).timeNs - experiment.predict({ effects, stage }).timeNs
    shares.unshift([effect, gapNs - leftNs, FABRIC_EFFECTS[effect]])
    gapNs = leftNs
  }
  shares.unshift(['sharing', gapNs, SHARING])
  return shares
    .filter(([, ns]) => Math.abs(ns) > NEGLIGIBLE_NS)
    .map(([cause, ns, description]) => ({ cause, us: ns / 1000, description }))
}
