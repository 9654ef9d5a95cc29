import type { Buffer } from '../../../program/fabric/buffers'
import type { Exchange } from '../../../program/fabric/exchange'
import type { Algorithm } from '../../../program/fabric/host-program'
import type { FlowIndex } from '../../../program/fabric/plan'
import { direct, halvingDoubling, joinSpans, ring, type Pattern, type Phase } from './phases'
import { gridOf, positionsOf } from './servers'

export const ALGORITHMS = ['direct', 'ring', 'halving-doubling', 'hierarchical'] as const
export type AlgorithmName = (typeof ALGORITHMS)[number]

/** Direct inside each server, and a ring along the ranks of the same index. The rings carry the small parts. */
const hierarchical: Pattern = (phase, reduces) => {
  const { servers, rails } = gridOf(phase.c)
  const blocksOf = (members: number[]): Phase['blocks'] => members.map((member) => phase.blocks[member])
  const railBlocks = rails.map((rail) => joinSpans(blocksOf(rail)))
  const inside = (): void =>
    servers.forEach((members) => direct({ ...phase, members, blocks: railBlocks }, reduces))
  if (reduces) inside()
  for (const members of rails) ring({ ...phase, members, blocks: blocksOf(members) }, reduces)
  if (!reduces) inside()
}

const PATTERNS: Record<AlgorithmName, Pattern> = {
  direct,
  ring,
  'halving-doubling': halvingDoubling,
  hierarchical,
}

function byPattern(algorithm: (c: Exchange, pattern: Pattern) => void): Record<string, Algorithm> {
  return Object.fromEntries(ALGORITHMS.map((name) => [name, (c: Exchange) => algorithm(c, PATTERNS[name])]))
}

/** Cuts the buffer into one block for each position, as evenly as it goes. `load` fills a position's buffer. */
function phaseOver(c: Exchange, buffer: Buffer, load: (rank: number, position: number) => FlowIndex): Phase {
  const members = positionsOf(c)
  const bound = (position: number): number => Math.floor((buffer.length * position) / members.length)
  return {
    c,
    buffer,
    members,
    blocks: members.map((position) => [[bound(position), bound(position + 1) - bound(position)]]),
    ready: c.ranks.map((rank, position) => [load(rank, position)]),
  }
}

export const ALL_GATHER = byPattern((c, pattern) => {
  const { send, receive } = c
  const load = (rank: number, position: number): FlowIndex =>
    c.write(send.on(rank), receive.on(rank, position * send.length, send.length))
  pattern(phaseOver(c, receive, load), false)
})

export const REDUCE_SCATTER = byPattern((c, pattern) => {
  const { send, receive } = c
  const sums = c.scratch(send.length)
  const phase = phaseOver(c, sums, (rank) => c.write(send.on(rank), sums.on(rank)))
  pattern(phase, true)
  c.ranks.forEach((rank, position) =>
    c.write(sums.on(rank, ...phase.blocks[position][0]), receive.on(rank), { after: phase.ready[position] }),
  )
})

export const ALL_REDUCE = byPattern((c, pattern) => {
  const phase = phaseOver(c, c.receive, (rank) => c.write(c.send.on(rank), c.receive.on(rank)))
  pattern(phase, true)
  pattern(phase, false)
})
