import { sum } from '../../arithmetic'
import type { Accesses } from '../../program/waves/accesses'
import { hostNs, type WaveProgram } from '../../program/waves/program'
import { NO_SLICE } from '../../run/timeline'
import type { Simulation, SimulationOptions } from '../simulate'
import { Processor } from './processor'
import { WaveWorld } from './world'

export interface WaveSimulation extends Simulation {
  /** Only with a recording. */
  accesses?: Accesses
  /** Summed over all waves. */
  memoryWaitNs: number
}

/** A discrete-event simulation of every wave on every processor. */
export function simulateWaves(program: WaveProgram, options: SimulationOptions): WaveSimulation {
  const { figures, occupancy, blocks, launchNs } = program
  const world = new WaveWorld(program, options)
  const count = Math.min(figures.processors, blocks)
  const maxSlices = Math.ceil((options.maxSlices ?? 0) / count)
  const processors = Array.from({ length: count }, (_, index) => new Processor(world, index, maxSlices))
  for (let turn = 0; turn < occupancy.blocks; turn++)
    for (const processor of processors) processor.takeBlock(launchNs, NO_SLICE)
  world.events.run()

  const pipes = processors.map((processor) => processor.usage())
  const traffic = world.memory.usage()
  const linksNs = Math.max(...traffic.links.map(({ bytes, peakBytesPerNs }) => bytes / peakBytesPerNs))
  const endsNs = processors.map(({ clock, endNs, recorder }, index) => {
    clock.finish(endNs)
    // A short window can catch a pipe or a link at a quiet moment, but none does its work faster than its peak.
    const leastNs = launchNs + Math.max(...pipes[index].map(({ activeNs }) => activeNs))
    clock.lengthen(leastNs - endNs - clock.carriedNs)
    if (recorder) recorder.jumps = clock.jumps
    return endNs + clock.carriedNs
  })
  const shortNs = world.isExtrapolated ? Math.max(0, launchNs + linksNs - Math.max(...endsNs)) : 0
  for (const { clock } of processors) clock.lengthen(shortNs)
  const timeNs = Math.max(Math.max(...endsNs) + shortNs, launchNs + hostNs(program))
  return {
    timeNs,
    instructions: Math.round(world.instructions),
    issued: world.issued,
    extrapolated: world.isExtrapolated,
    usage: { pipes: pipes.flat(), ...traffic },
    idleEffects: [],
    recording: world.recorder?.finish(timeNs),
    accesses: world.accessLog?.finish(),
    memoryWaitNs: sum(processors.map(({ memoryWaitNs }) => memoryWaitNs)),
  }
}
