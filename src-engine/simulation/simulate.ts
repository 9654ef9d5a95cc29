import { sum } from '../arithmetic'
import { Deadlock } from '../program/deadlock'
import type { Effects } from '../program/effects'
import type { QueuedProgram } from '../program/program'
import type { Sampling } from '../program/sampling'
import { Recorder, type Recording } from '../run/recorder'
import type { Usage } from '../run/usage'
import { Core } from './core'
import { poolCarriedTime } from './peers'
import { startingCacheOf } from './starting-cache'
import { World } from './world'

export interface SimulationOptions {
  effects: Effects
  /** Without it, the simulation is exact. */
  sampling?: Sampling
  /** Record a timeline of at most so many slices. */
  maxSlices?: number
  /** Called every so often with the number of instructions issued so far. */
  onProgress?: (issued: number) => void
}

export interface Simulation {
  /** Task time, launch included. */
  timeNs: number
  /** Of the whole program, and of those that were simulated. */
  instructions: number
  issued: number
  extrapolated: boolean
  usage: Usage
  /** Effects that were on but never came into play, so that switching them off would change nothing. */
  idleEffects: string[]
  recording?: Recording
}

/** A discrete-event simulation of every core of the program. */
export function simulate(program: QueuedProgram, options: SimulationOptions): Simulation {
  const { effects, sampling, maxSlices = 0, onProgress } = options
  const recorder = maxSlices > 0 ? new Recorder() : undefined
  const cache = effects.has('l2') ? startingCacheOf(program) : undefined
  cache?.enterEpoch(0)
  const world = new World(program, effects, cache, recorder)
  const issued = (): number => sum(cores.map(({ dispatcher }) => dispatcher.issued))
  const onBatch = onProgress && ((): void => onProgress(issued()))
  const cores: Core[] = program.cores.map(
    (_, index) =>
      new Core(
        world,
        index,
        program.open(index, { sampling, onBatch }),
        Math.ceil(maxSlices / program.cores.length),
      ),
  )
  for (const core of cores) world.events.schedule(core, core.startNs)
  world.events.run()

  const stuck = cores.flatMap((core) => core.stuckPipes())
  if (stuck.length > 0) throw new Deadlock(stuck)
  poolCarriedTime(cores)
  const timeNs = Math.max(...cores.map(({ endNs }) => endNs))
  const instructions = Math.round(sum(cores.map(({ dispatcher }) => dispatcher.weightedIssued)))
  const cameIntoPlay: Record<string, boolean> = {
    l2: cache !== undefined,
    segments: world.memory.segmentsDelayedAFlow,
    skew: program.cores.some(({ startNs }) => startNs > 0),
    'bank-conflicts': world.penaltiesPaid.has('bank-conflicts'),
  }
  return {
    timeNs,
    instructions,
    issued: issued(),
    extrapolated: instructions > issued(),
    usage: { pipes: cores.flatMap((core) => core.usage()), ...world.memory.usage() },
    idleEffects: [...effects].filter((effect) => cameIntoPlay[effect] === false),
    recording: recorder?.finish(timeNs),
  }
}
