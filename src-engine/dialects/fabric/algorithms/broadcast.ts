import type { Exchange } from '../../../program/fabric/exchange'
import type { Algorithm } from '../../../program/fabric/host-program'
import type { FlowIndex } from '../../../program/fabric/plan'
import type { AlgorithmName } from './gather-reduce'
import { byServer } from './servers'

/** A chain passes the message on in pieces, so that all of its links work at once. */
const PIECE_BYTES = 1 << 18
const MAX_PIECES = 64

function pass(c: Exchange, from: number, to: number, after: FlowIndex): FlowIndex {
  return c.write(c.receive.on(from), c.receive.on(to), { after })
}

/** In each round, every rank that has the message sends it to one that has not. Returns when each has it. */
function doubling(c: Exchange, ranks: number[], loaded: FlowIndex): FlowIndex[] {
  const arrived = [loaded]
  const free = [loaded]
  for (let have = 1; have < ranks.length; have *= 2) {
    for (let from = 0; from < have && from + have < ranks.length; from++)
      arrived[from + have] =
        free[from + have] =
        free[from] =
          pass(c, ranks[from], ranks[from + have], free[from])
  }
  return arrived
}

function chain(c: Exchange, ranks: number[], loaded: FlowIndex): void {
  const { receive } = c
  const pieces = Math.min(MAX_PIECES, Math.ceil(receive.bytes / PIECE_BYTES))
  const lastSent = ranks.map(() => loaded)
  for (let piece = 0; piece < pieces; piece++) {
    const [start, end] = [piece, piece + 1].map((bound) => Math.floor((receive.length * bound) / pieces))
    const part = receive.slice(start, end - start)
    for (let to = 1; to < ranks.length; to++)
      lastSent[to] = c.write(part.on(ranks[to - 1]), part.on(ranks[to]), {
        after: [lastSent[to - 1], lastSent[to]],
      })
  }
}

export function broadcastsFrom(root: number): Record<AlgorithmName, Algorithm> {
  const fromRoot =
    (spread: (c: Exchange, ranks: number[], loaded: FlowIndex) => unknown): Algorithm =>
    (c) => {
      const at = c.ranks.indexOf(root)
      spread(c, [...c.ranks.slice(at), ...c.ranks.slice(0, at)], c.write(c.send.on(root), c.receive.on(root)))
    }
  return {
    direct: fromRoot((c, ranks, loaded) => ranks.slice(1).forEach((to) => pass(c, root, to, loaded))),
    ring: fromRoot(chain),
    'halving-doubling': fromRoot(doubling),
    hierarchical: fromRoot((c, _, loaded) => {
      const rootFirst = (a: number[], b: number[]): number =>
        Number(b.includes(root)) - Number(a.includes(root))
      const servers = byServer(c)
        .map((positions) => positions.map((position) => c.ranks[position]))
        .sort(rootFirst)
      const leaders = servers.map((ranks, server) => (server === 0 ? root : ranks[0]))
      const arrived = doubling(c, leaders, loaded)
      for (const [server, ranks] of servers.entries())
        for (const to of ranks) if (to !== leaders[server]) pass(c, leaders[server], to, arrived[server])
    }),
  }
}
