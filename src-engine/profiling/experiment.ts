import { InputError } from '../errors'
import type { Prediction, PredictionOptions } from '../prediction/verrocchio'
import { Deadlock } from '../program/deadlock'
import type { Effects } from '../program/effects'
import type { Program } from '../program/program'
import type { SamplingChoice } from '../program/sampling'
import type { Simulation, SimulationOptions } from '../simulation/simulate'
import { effectsWithout, machineOf, type Machine } from './machine'

/** A sample aims at this many instructions. A program that is not much longer is simulated whole. */
const BUDGET_INSTRUCTIONS = 750_000

/** Past this, a loop that never ends is likelier than a kernel worth waiting for. */
const MAX_UNSAMPLED_INSTRUCTIONS = 50_000_000
const TOO_LONG = `The kernel issued ${MAX_UNSAMPLED_INSTRUCTIONS} instructions in loops that cannot be sampled, and was ended. If it does end, write its long loops with range(), or ask for an exact run.`

export type ProgressListener = (stage: string, fraction?: number) => void

export interface ExperimentOptions {
  without?: string[]
  budgetInstructions?: number
  onProgress?: ProgressListener
}

interface Pass {
  /** Issue every iteration, however long that takes. */
  exact?: boolean
  stage?: string
}

/** A program with its effects and its sampling chosen, ready to be simulated or predicted any number of times. */
export class Experiment {
  readonly machine: Machine
  readonly effects: Effects
  readonly progress: ProgressListener
  private choice: SamplingChoice

  constructor(
    readonly program: Program,
    {
      without,
      budgetInstructions = BUDGET_INSTRUCTIONS,
      onProgress = (): void => {},
    }: ExperimentOptions = {},
  ) {
    this.machine = machineOf(program)
    this.effects = effectsWithout(this.machine, without)
    this.progress = onProgress
    this.choice = this.machine.chooseSampling(program, budgetInstructions, () =>
      onProgress('Sizing the program'),
    )
  }

  get sampling(): SamplingChoice['sampling'] {
    return this.choice.sampling
  }

  /** About how many instructions one simulation issues. */
  get issued(): number {
    return this.choice.issued
  }

  /** The same program and effects on a smaller sample. */
  coarser(budgetInstructions: number): Experiment {
    const without = Object.keys(this.machine.effects).filter((effect) => !this.effects.has(effect))
    return new Experiment(this.program, { without, budgetInstructions, onProgress: this.progress })
  }

  simulate({ exact, stage = 'Simulating', ...options }: Partial<SimulationOptions> & Pass = {}): Simulation {
    return this.sampledOrWhole(exact, (sampling) => {
      const expected = sampling ? this.choice.issued : this.choice.instructions
      const onProgress = (issued: number): void => {
        if (!exact && issued > MAX_UNSAMPLED_INSTRUCTIONS) throw new InputError(TOO_LONG)
        this.progress(stage, Number.isFinite(expected) ? Math.min(1, issued / expected) : undefined)
      }
      return this.machine.simulate(this.program, { effects: this.effects, sampling, onProgress, ...options })
    })
  }

  predict({ exact, stage = 'Predicting', ...options }: Partial<PredictionOptions> & Pass = {}): Prediction {
    const onProgress = (): void => this.progress(stage)
    return this.sampledOrWhole(exact, (sampling) =>
      this.machine.predict(this.program, { effects: this.effects, sampling, onProgress, ...options }),
    )
  }

  private sampledOrWhole<T>(exact: boolean | undefined, run: (sampling: SamplingChoice['sampling']) => T): T {
    if (exact || !this.sampling) return run(undefined)
    try {
      return run(this.sampling)
    } catch (error) {
      if (!(error instanceof Deadlock)) throw error
      // Skipping can part a set from its wait, so only the whole program can prove a deadlock.
      this.choice = { ...this.choice, sampling: undefined }
      return run(undefined)
    }
  }
}
