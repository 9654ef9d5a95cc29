import { cycleNsOf } from '../../../chips/schema'
import { InputError } from '../../../errors'
import type { Demand } from '../../../prediction/scoreboard/demand'
import type { ScoreboardPrediction } from '../../../prediction/scoreboard/predict'
import { Experiment } from '../../../profiling/experiment'
import { resolveSetting } from '../../../program/kernel'
import type { ScoreboardProgram } from '../../../program/scoreboard/program'
import type { Site } from '../../../run/steps'
import type { ScoreboardSimulation } from '../../../simulation/scoreboard/simulate'
import { largestBy } from '../../roofline/component'
import type { Case } from '../rule'

const STAGE = 'Trying remedies'
const BUDGET_INSTRUCTIONS = 150_000
/** A smaller value is preferred if its time is within this share of the best. */
const NEAR_BEST = 0.01

export interface ScoreboardCase extends Case {
  program: ScoreboardProgram
  demands: Demand[]
  /** Of the core with the most matrix work. */
  demand: Demand
  matrixCycles: number
  cycleNs: number
  operandStallNs: number
}

export function scoreboardCase(found: Case): ScoreboardCase {
  const program = found.experiment.program as ScoreboardProgram
  const { demands } = found.prediction as ScoreboardPrediction
  const demand = largestBy(demands, ({ cyclesByRole }) => cyclesByRole.matrix ?? 0)!
  return {
    ...found,
    program,
    demands,
    demand,
    matrixCycles: demand.cyclesByRole.matrix ?? 0,
    cycleNs: cycleNsOf(program.chip),
    operandStallNs: (found.simulation as ScoreboardSimulation).operandStallNs,
  }
}

export const sitesOf = ({ demand }: ScoreboardCase, key: keyof Demand['sites']): Site[] =>
  demand.sites[key] ? [demand.sites[key]] : []

/** What the run would save without one effect, all the others staying on. */
export function gainWithoutNs({ experiment, simulation, request }: ScoreboardCase, effect: string): number {
  if (!experiment.effects.has(effect) || simulation.idleEffects.includes(effect)) return 0
  const effects = new Set([...experiment.effects].filter((other) => other !== effect))
  const sampled = request.exact && experiment.sampling ? experiment.simulate({ stage: STAGE }) : simulation
  return sampled.timeNs - experiment.simulate({ effects, stage: STAGE }).timeNs
}

export interface Trial {
  value: number
  gainNs: number
  /** Why the next larger value was refused, where the best one is the last that fits. */
  limit?: string
}

/** Builds and simulates the kernel with each value of a parameter, in rising order, and picks the smallest that pays. */
export function tryParameter(found: ScoreboardCase, name: string, values: number[]): Trial | undefined {
  const { loaded, setting, request, experiment, simulation } = found
  const timeNsWith = (value: number | undefined): number =>
    loaded.guard(() => {
      const params = value === undefined ? setting.params : { ...setting.params, [name]: value }
      const program = loaded.kernel.compile(
        resolveSetting(loaded.kernel, setting.chip, setting.variant, params),
      )
      const onProgress = (): void => experiment.progress(STAGE)
      const options = { without: request.without, budgetInstructions: BUDGET_INSTRUCTIONS, onProgress }
      return new Experiment(program, options).simulate().timeNs
    })
  const baseNs = timeNsWith(undefined)
  const trials: Trial[] = []
  for (const value of values) {
    try {
      trials.push({ value, gainNs: (1 - timeNsWith(value) / baseNs) * simulation.timeNs })
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      const last = trials.at(-1)
      if (last) last.limit ??= `At ${value}: ${error.message}`
    }
  }
  const bestGainNs = Math.max(...trials.map(({ gainNs }) => gainNs))
  return trials.find(({ gainNs }) => bestGainNs - gainNs <= NEAR_BEST * (simulation.timeNs - bestGainNs))
}
