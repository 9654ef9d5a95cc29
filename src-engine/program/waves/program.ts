import type { Effects } from '../effects'
import { Work } from '../instruction'
import type { Space } from '../memory'
import type { InstructionStream, Program, StreamOptions } from '../program'
import type { WaveFigures } from './figures'
import type { Footprint } from './footprint'
import type { BlockResources, Occupancy } from './occupancy'

export const WAVE_PIPES = ['scalar', 'vector', 'matrix', 'shared', 'global'] as const
export const WavePipe = { scalar: 0, vector: 1, matrix: 2, shared: 3, global: 4 } as const

/** Each scheduler has its own vector and matrix units. The processor has one of each other pipe. */
export const copiesOfPipe = (figures: WaveFigures, pipe: number): number =>
  pipe === WavePipe.vector || pipe === WavePipe.matrix ? figures.schedulers : 1

export const HOST_LINK = 'host'

export const WAVE_EFFECTS = {
  l2: 'Global memory is reached through a write-back cache.',
  latency: 'Data arrives some time after its access has been served.',
  'wave-launch': 'A processor starts its waves one after another.',
  'whole-lines': 'A load fetches every cache line that a lane touches, whole.',
  'partial-writes': 'With ECC on, a write that fills only part of a unit is a read-modify-write.',
  'bank-conflicts': 'Lanes that ask one bank for different words are served in turn.',
  'private-memory': "A thread's private arrays lie in global memory rather than in registers.",
}

export interface Access {
  memory: 'global' | 'private' | 'shared'
  /** For private memory, that of one wave. */
  space: Space
  baseAddress: number
  /** A run of instructions with the same footprint, whose bases lie `strideBytes` apart. */
  times: number
  strideBytes: number
  isWrite: boolean
  footprint: Footprint
}

export const NO_SOURCES: readonly WaveWork[] = []

/** An instruction of a wave, or a run of like ones. Its resource's peak is that of a whole processor. */
export class WaveWork extends Work {
  count = 1
  /** The instructions whose results it reads. Whoever issues it lets go of them, so that no chain stays alive. */
  sources = NO_SOURCES
  access: Access | undefined = undefined
  /** The scoreboard, kept by whoever runs the stream: when the result is there, and what made it. */
  readyNs = Infinity
  slice = -1
  name = ''
  pipe = 0
}

/** How long the work holds its pipe. */
export function heldNs(work: WaveWork, effects: Effects): number {
  if (isElided(work, effects)) return 0
  return work.penaltyNs > 0 && effects.has(work.penalty) ? work.workNs + work.penaltyNs : work.workNs
}

export const isElided = ({ access }: WaveWork, effects: Effects): boolean =>
  access?.memory === 'private' && !effects.has('private-memory')

/**
 * How long after its start the wave may go on. A run of instructions holds it until the last has been issued, except
 * on the matrix unit: compilers weave the independent instructions that follow in between those.
 */
export const issueNs = (work: WaveWork, busyNs: number, cycleNs: number): number =>
  (work.pipe === WavePipe.matrix ? 0 : busyNs - busyNs / work.count) + Math.min(cycleNs, busyNs)

/** The bytes that an access moves between a processor and the cache. */
export function movedBytes(
  { footprint, isWrite, times }: Access,
  figures: WaveFigures,
  effects: Effects,
): number {
  if (isWrite) return times * footprint.sectors * figures.eccBytes
  return times * (effects.has('whole-lines') ? footprint.lines * figures.lineBytes : footprint.usefulBytes)
}

/** The time for which the partial writes of an access block channels, as the bytes that those could have moved. */
export function blockedBytes(access: Access, { chip, figures }: WaveProgram, effects: Effects): number {
  const { partialSectors } = access.footprint
  if (!access.isWrite || partialSectors === 0 || !effects.has('partial-writes')) return 0
  const channelBytesPerNs = chip.links[figures.memoryLink].bytesPerNs / figures.channels
  return access.times * partialSectors * figures.readModifyWriteNs * channelBytesPerNs
}

/** A grid of blocks, each of which is a few waves of lanes that run in lockstep. */
export interface WaveProgram extends Program {
  issueModel: 'waves'
  figures: WaveFigures
  launchNs: number
  blocks: number
  resources: BlockResources
  occupancy: Occupancy
  privateBytesPerThread: number
  /** What crosses the host link while the kernel runs. */
  hostBytes: number
  /** Runs the kernel afresh for one wave. Its work is `WaveWork`, and a barrier joins the waves of its block. */
  open(block: number, wave: number, options: StreamOptions): InstructionStream
}

export const isWaveProgram = (program: Program): program is WaveProgram => program.issueModel === 'waves'

/** The blocks that the whole chip holds at once. */
export const blocksPerRound = ({ figures, occupancy }: WaveProgram): number =>
  figures.processors * occupancy.blocks

export const hostNs = ({ chip, hostBytes }: WaveProgram): number =>
  hostBytes > 0 ? hostBytes / chip.links[HOST_LINK].bytesPerNs : 0
