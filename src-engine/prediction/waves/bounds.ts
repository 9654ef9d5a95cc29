import { sum } from '../../arithmetic'
import type { Effects } from '../../program/effects'
import type { Space } from '../../program/memory'
import type { StreamOptions } from '../../program/program'
import {
  blockedBytes,
  blocksPerRound,
  copiesOfPipe,
  heldNs,
  hostNs,
  isElided,
  issueNs,
  movedBytes,
  WAVE_PIPES,
  WavePipe,
  type WaveProgram,
  type WaveWork,
} from '../../program/waves/program'
import { instructionsOf, spreadBlocks } from '../../program/waves/sampling'

const COUNTED_BLOCKS = 32

/** A time that the kernel cannot beat. */
export interface Bound {
  name: string
  ns: number
  formula: string
}

/** Visits every wave of a few blocks, with the number of the grid's waves that it stands for. */
function forCountedWaves(
  program: WaveProgram,
  options: StreamOptions,
  visit: (instructions: ReturnType<typeof instructionsOf>, waves: number) => void,
): void {
  const blocks = spreadBlocks(program, COUNTED_BLOCKS)
  for (const block of blocks)
    for (let wave = 0; wave < program.occupancy.wavesPerBlock; wave++)
      visit(instructionsOf(program, block, wave, options), program.blocks / blocks.length)
}

/** The work of the whole grid. With a cache, a tensor is read from memory at most once and written at most once. */
function countWork(
  program: WaveProgram,
  effects: Effects,
  options: StreamOptions,
): { pipeNs: number[]; cacheBytes: number; memoryBytes: number; missShare: number } {
  const { chip, figures } = program
  const pipeNs = WAVE_PIPES.map(() => 0)
  const traffic = new Map<Space, { read: number; written: number }>()
  let blocked = 0
  forCountedWaves(program, options, (instructions, waves) => {
    for (const { pipe, scope, ...instruction } of instructions) {
      const work = instruction.work as WaveWork | undefined
      if (!work) continue
      const times = scope.weight * waves
      pipeNs[pipe] += (heldNs(work, effects) * times) / copiesOfPipe(figures, pipe)
      if (pipe !== WavePipe.global || isElided(work, effects)) continue
      const access = work.access!
      if (!traffic.has(access.space)) traffic.set(access.space, { read: 0, written: 0 })
      traffic.get(access.space)![access.isWrite ? 'written' : 'read'] +=
        movedBytes(access, figures, effects) * times
      blocked += blockedBytes(access, program, effects) * times
    }
  })
  const isCached = effects.has('l2')
  const beyondCache = (kind: 'read' | 'written'): number =>
    sum([...traffic].map(([space, bytes]) => Math.min(bytes[kind], isCached ? space.bytes : Infinity)))
  const total = (kind: 'read' | 'written'): number => sum([...traffic.values()].map((bytes) => bytes[kind]))
  const writtenBack = Math.max(0, beyondCache('written') - (isCached ? chip.cache!.bytes : 0))
  return {
    pipeNs,
    cacheBytes: total('read') + total('written'),
    memoryBytes: beyondCache('read') + writtenBack * chip.links[figures.memoryLink].writeCost + blocked,
    missShare: beyondCache('read') / Math.max(1, total('read')),
  }
}

/** The mean life of a wave that has every pipe to itself, and the parts of it spent waiting for each pipe. */
function timeLoneWave(
  program: WaveProgram,
  effects: Effects,
  options: StreamOptions,
  missShare: number,
): { lifeNs: number; waitNs: number[] } {
  const { cycleNs, l2LatencyCycles, memoryLatencyCycles } = program.figures
  const loadNs = (l2LatencyCycles + missShare * (memoryLatencyCycles - l2LatencyCycles)) * cycleNs
  const allWaves = program.blocks * program.occupancy.wavesPerBlock
  const waitNs = WAVE_PIPES.map(() => 0)
  let issuingNs = 0
  forCountedWaves(program, options, (instructions, waves) => {
    let nowNs = 0
    for (const { pipe, scope, ...instruction } of instructions) {
      const work = instruction.work as WaveWork | undefined
      if (!work) continue
      const share = (scope.weight * waves) / allWaves
      for (const source of work.sources) {
        waitNs[source.pipe] += Math.max(0, source.readyNs - nowNs) * share
        nowNs = Math.max(nowNs, source.readyNs)
      }
      const busyNs = heldNs(work, effects)
      const latencyNs = pipe === WavePipe.global && busyNs > 0 ? loadNs : work.latencyNs
      work.readyNs = nowNs + busyNs + (effects.has('latency') ? latencyNs : 0)
      nowNs += issueNs(work, busyNs, cycleNs)
      issuingNs += issueNs(work, busyNs, cycleNs) * share
    }
  })
  return { lifeNs: issuingNs + sum(waitNs), waitNs }
}

/** Every bound on the kernel's time, with the work spread evenly over all processors. */
export function boundsOf(program: WaveProgram, effects: Effects, options: StreamOptions): Bound[] {
  const { chip, figures, blocks, occupancy } = program
  const { pipeNs, cacheBytes, memoryBytes, missShare } = countWork(program, effects, options)
  const { lifeNs, waitNs } = timeLoneWave(program, effects, options, missShare)
  const rounds = Math.max(1, blocks / blocksPerRound(program))
  const launchCycles = effects.has('wave-launch') ? figures.waveLaunchCycles : 0
  const onPipe = (name: string, pipe: number): Bound => ({
    name,
    ns: pipeNs[pipe] / figures.processors,
    formula: `cycles on the ${WAVE_PIPES[pipe]} pipe / units`,
  })
  const latency = (name: string, pipe: number, otherPipe: number): Bound => ({
    name,
    ns: waitNs[pipe] > 0 ? (lifeNs - waitNs[otherPipe]) * rounds : 0,
    formula: `a lone wave's time with its waits for ${WAVE_PIPES[pipe]} memory × waves / resident waves`,
  })
  return [
    { name: 'launch', ns: program.launchNs, formula: 'the time of an empty kernel' },
    { name: 'host link', ns: hostNs(program), formula: 'bytes from the host / its rate' },
    {
      name: 'wave launch',
      ns: (blocks * occupancy.wavesPerBlock * launchCycles * figures.cycleNs) / figures.processors,
      formula: 'waves × cycles to start one / processors',
    },
    {
      name: 'memory',
      ns: memoryBytes / chip.links[figures.memoryLink].bytesPerNs,
      formula: 'bytes that no cache can save, and partial writes / its rate',
    },
    {
      name: 'cache',
      ns: cacheBytes / chip.links[figures.cacheLink].bytesPerNs,
      formula: 'bytes of all lines that are touched / its rate',
    },
    onPipe('scalar ALU', WavePipe.scalar),
    onPipe('vector ALU', WavePipe.vector),
    onPipe('matrix units', WavePipe.matrix),
    onPipe('global throughput', WavePipe.global),
    latency('global latency', WavePipe.global, WavePipe.shared),
    onPipe('shared throughput', WavePipe.shared),
    latency('shared latency', WavePipe.shared, WavePipe.global),
  ]
}
