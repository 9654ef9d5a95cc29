import { predictScoreboard } from '../../prediction/scoreboard/predict'
import { chooseSampling } from '../../program/census'
import { asStreams, SCOREBOARD_EFFECTS, type ScoreboardProgram } from '../../program/scoreboard/program'
import { simulateScoreboard } from '../../simulation/scoreboard/simulate'
import { execute } from '../../values/execute'
import { splitGap } from '../gap'
import type { Machine } from '../machine'

/** Every instruction costs an event here, and with no cache to warm a shorter sample does as well. */
const BUDGET_SHARE = 0.1
const FORMULAS = {
  cause: 'formulas',
  description:
    'What the steady-state formulas leave out: filling and draining, the order of loads, phases that follow one another, and copies that overlap each other.',
}

const scoreboardMachine: Machine<ScoreboardProgram> = {
  effects: SCOREBOARD_EFFECTS,
  chooseSampling: (program, budgetInstructions, onProgress) =>
    chooseSampling(asStreams(program), Math.ceil(budgetInstructions * BUDGET_SHARE), onProgress),
  simulate: simulateScoreboard,
  predict: predictScoreboard,
  splitGap: (experiment, simulation, prediction) =>
    splitGap(experiment, simulation, prediction, !simulation.extrapolated).map((entry) =>
      entry.cause === 'imbalance' ? { ...entry, ...FORMULAS } : entry,
    ),
  execute: (program, store, onProgress) => execute(asStreams(program), store, onProgress),
}

export default scoreboardMachine
