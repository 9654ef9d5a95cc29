import { InputError, unknownName } from '../errors'
import type { Prediction, PredictionOptions } from '../prediction/verrocchio'
import type { Effects } from '../program/effects'
import type { Program } from '../program/program'
import type { SamplingChoice } from '../program/sampling'
import type { Simulation, SimulationOptions } from '../simulation/simulate'
import type { OutputCheck } from '../values/check'
import type { ValueStore } from '../values/value-store'
import type { Experiment } from './experiment'
import type { GapEntry } from './gap'

/** One way of issuing instructions. A file in `machines/` exports one, named for its `issueModel`. */
export interface Machine<P extends Program = Program> {
  /** Its effects and what they mean, in the order in which the gap is split. */
  effects: Record<string, string>
  chooseSampling(program: P, budgetInstructions: number, onProgress?: () => void): SamplingChoice
  simulate(program: P, options: SimulationOptions): Simulation
  predict(program: P, options: PredictionOptions): Prediction
  /** In place of the general split, which simulates once more for each effect. */
  splitGap?(experiment: Experiment, simulation: Simulation, prediction: Prediction): GapEntry[]
  /** Runs the program on the real numbers in `store`. It may return checks of its own. */
  execute(program: P, store: ValueStore, onProgress?: () => void): OutputCheck[] | void
}

const machines = import.meta.glob<Machine>('./machines/*.ts', { eager: true, import: 'default' })

export function machineOf({ issueModel }: Program): Machine {
  const machine = machines[`./machines/${issueModel}.ts`]
  if (!machine) throw new InputError(`No machine issues instructions as "${issueModel}".`)
  return machine
}

/** All of the machine's effects but those named, or none if `all` is named. */
export function effectsWithout(machine: Machine, without: string[] = []): Effects {
  const known = Object.keys(machine.effects)
  const unknown = without.find((effect) => effect !== 'all' && !known.includes(effect))
  if (unknown !== undefined) throw unknownName('effect', unknown, [...known, 'all'])
  return new Set(without.includes('all') ? [] : known.filter((effect) => !without.includes(effect)))
}
