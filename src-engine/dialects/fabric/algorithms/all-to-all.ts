import type { Buffer, Place } from '../../../program/fabric/buffers'
import type { Exchange } from '../../../program/fabric/exchange'
import type { Algorithm } from '../../../program/fabric/host-program'
import type { FlowIndex } from '../../../program/fabric/plan'
import type { AlgorithmName } from './gather-reduce'
import { gridOf, positionsOf } from './servers'

function blockOf(c: Exchange, buffer: Buffer, position: number, block: number): Place {
  const length = buffer.length / c.ranks.length
  return buffer.on(c.ranks[position], block * length, length)
}

function deliver(c: Exchange, from: number, to: number, after?: FlowIndex[]): FlowIndex {
  return c.write(blockOf(c, c.send, from, to), blockOf(c, c.receive, to, from), { after })
}

const direct: Algorithm = (c) => {
  const positions = positionsOf(c)
  for (const from of positions) for (const to of positions) deliver(c, from, to)
}

/** In turn k, each rank sends to the one k further round the ring. */
const ring: Algorithm = (c) => {
  const positions = positionsOf(c)
  const { length } = positions
  let ready: FlowIndex[][] = []
  for (let turn = 0; turn < length; turn++) {
    const sent = positions.map((from) => deliver(c, from, (from + turn) % length, ready[from]))
    ready = positions.map((position) => [sent[position], sent[(position - turn + length) % length]])
  }
}

/** Bruck's algorithm: a block that has to go k ranks on travels once for each bit of k. */
const bruck: Algorithm = (c) => {
  const positions = positionsOf(c)
  const { length } = positions
  const stops: Buffer[] = []
  /** Where the block that goes `distance` ranks on lies, after the rounds for the bits in `done`. */
  const placeOf = (position: number, distance: number, done: number): Place => {
    if (done === 0) return blockOf(c, c.send, position, (position + distance) % length)
    if (done === distance) return blockOf(c, c.receive, position, (position - distance + length) % length)
    return blockOf(c, (stops[Math.clz32(done)] ??= c.scratch(c.send.length)), position, distance)
  }
  let ready = positions.map((position) => [deliver(c, position, position)])
  for (let bit = 1; bit < length; bit *= 2) {
    const distances = positions.filter((distance) => distance & bit)
    const sent = positions.flatMap((from) =>
      c.stream(() => {
        for (const distance of distances) {
          const done = distance & (bit - 1)
          c.write(placeOf(from, distance, done), placeOf((from + bit) % length, distance, done | bit))
        }
      }, ready[from]),
    )
    ready = positions.map((position) => [sent[position], sent[(position - bit + length) % length]])
  }
}

/** Inside each server to the rank with the destination's index, then across the servers along that index. */
const hierarchical: Algorithm = (c) => {
  const { servers, rails } = gridOf(c)
  const staged = c.scratch(c.send.length)
  for (const server of servers) {
    for (const [index, rail] of rails.entries()) {
      const stop = server[index]
      const slot = (from: number, to: number): Place => blockOf(c, staged, stop, to * server.length + from)
      const forEachBlock = (move: (from: number, to: number) => void): void =>
        rail.forEach((_, to) => server.forEach((_, from) => move(from, to)))
      const gathered = c.stream(() =>
        forEachBlock((from, to) => c.write(blockOf(c, c.send, server[from], rail[to]), slot(from, to))),
      )
      c.stream(
        () =>
          forEachBlock((from, to) => c.write(slot(from, to), blockOf(c, c.receive, rail[to], server[from]))),
        gathered,
      )
    }
  }
}

export const ALL_TO_ALL: Record<AlgorithmName, Algorithm> = {
  direct,
  ring,
  'halving-doubling': bruck,
  hierarchical,
}
