import { sum } from '../../arithmetic'
import { pipesOf } from '../../program/program'
import { asStreams, blockNameOf, type ScoreboardProgram } from '../../program/scoreboard/program'
import { Recorder } from '../../run/recorder'
import type { PipeUsage } from '../../run/usage'
import type { Simulation, SimulationOptions } from '../simulate'
import { Cluster } from './cluster'
import { Decoder } from './decoder'
import { Unit } from './unit'

export interface ScoreboardSimulation extends Simulation {
  /** How long a block's matrix unit waits for loads, as the mean over the blocks. */
  operandStallNs: number
}

/** Starts the cores of a block on its units. Returns the function that gives its totals. */
function startBlock(cluster: Cluster, decoders: Decoder[]): () => PipeUsage[] {
  const { spec } = decoders[0]
  const [decoderName, ...unitNames] = pipesOf(asStreams(cluster.program), spec)
  const advance = (): void => {
    for (const decoder of decoders) decoder.advance()
    for (const unit of units) unit.plan()
  }
  const units = unitNames.map((name, at) => {
    const queues = decoders.map((decoder) => decoder.queues[at + 1])
    return new Unit(cluster, name, queues, advance)
  })
  advance()
  const owner = { core: blockNameOf(spec.block), coreKind: spec.kind }
  return () => [
    ...decoders.map(({ tally }, at) => ({
      ...owner,
      pipe: at === 0 ? decoderName : `${decoderName} ${at}`,
      ...tally.usage(),
    })),
    ...units.map(({ tally }, at) => ({ ...owner, pipe: unitNames[at], ...tally.usage() })),
  ]
}

/** A cycle-level simulation of every core of the program. */
export function simulateScoreboard(
  program: ScoreboardProgram,
  options: SimulationOptions,
): ScoreboardSimulation {
  const { effects, sampling, maxSlices = 0, onProgress } = options
  const recorder = maxSlices > 0 ? new Recorder() : undefined
  const cluster = new Cluster(program, effects, recorder)
  const issued = (): number => sum(decoders.map((decoder) => decoder.issued))
  const onBatch = onProgress && ((): void => onProgress(issued()))
  const slicesEach = Math.ceil(maxSlices / program.cores.length)
  const decoders: Decoder[] = program.cores.map(
    (spec, index) => new Decoder(cluster, spec, program.open(index, { sampling, onBatch }), slicesEach),
  )
  const blocks = Map.groupBy(decoders, ({ spec }) => spec.block)
  const totals = [...blocks.values()].map((members) => startBlock(cluster, members))
  cluster.events.run()

  const timeNs = Math.max(...decoders.map(({ endNs }) => endNs))
  const instructions = Math.round(sum(decoders.map(({ weightedIssued }) => weightedIssued)))
  return {
    timeNs,
    instructions,
    issued: issued(),
    extrapolated: instructions > issued(),
    usage: { pipes: totals.flatMap((usage) => usage()), links: cluster.linkUsage },
    idleEffects: [...effects].filter((effect) => !cluster.felt.has(effect)),
    operandStallNs: (cluster.operandStallCycles * cluster.cycleNs) / program.blocks,
    recording: recorder?.finish(timeNs),
  }
}
