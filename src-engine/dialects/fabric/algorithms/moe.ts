import type { Place } from '../../../program/fabric/buffers'
import type { Exchange } from '../../../program/fabric/exchange'
import type { Algorithm, Outcome } from '../../../program/fabric/host-program'
import type { TokenRouting } from '../token-routing'
import { byServer } from './servers'

/** Visits each choice of each token, with the token's rank and the expert's. */
export function tokenMoves(
  { tokens, topK, rankOf, rowOf }: TokenRouting,
  ranks: readonly number[],
  visit: (home: number, token: number, choice: number, rank: number, row: number) => void,
): void {
  let at = 0
  for (const home of ranks)
    for (let token = 0; token < tokens; token++)
      for (let choice = 0; choice < topK; choice++, at++)
        visit(home, token, choice, ranks[rankOf[at]], rowOf[at])
}

/** Calls `send` for each token with the rows of its experts. A rank's tokens follow each other in streams. */
function streamTokens(
  c: Exchange,
  { tokens, topK, rankOf, rowOf }: TokenRouting,
  send: (token: Place, rows: Place[], home: number) => void,
): void {
  const { ranks, send: source, receive } = c
  const width = source.length / tokens
  for (const [home, rank] of ranks.entries()) {
    c.stream(() => {
      for (let token = 0, at = home * tokens * topK; token < tokens; token++) {
        const rows: Place[] = []
        for (; rows.length < topK; at++) rows.push(receive.on(ranks[rankOf[at]], rowOf[at] * width, width))
        send(source.on(rank, token * width, width), rows, home)
      }
    })
  }
}

/** One copy goes to the rank of the same index in each other server that holds an expert, and that rank forwards it. */
function multiWriteTokens(c: Exchange, routing: TokenRouting): void {
  const servers: number[][] = []
  const indexOf: number[] = []
  for (const positions of byServer(c)) {
    servers[c.serverOf(c.ranks[positions[0]])] = positions.map((position) => c.ranks[position])
    positions.forEach((position, index) => (indexOf[position] = index))
  }
  streamTokens(c, routing, (token, rows, home) => {
    for (let first = 0, next = 1; first < rows.length; first = next++) {
      const server = c.serverOf(rows[first].rank)
      const isLocal = server === c.serverOf(token.rank)
      const belongs = ({ rank }: Place): boolean =>
        isLocal ? rank === rows[first].rank : c.serverOf(rank) === server
      while (next < rows.length && belongs(rows[next])) next++
      const via = isLocal ? rows[first].rank : servers[server][indexOf[home] % servers[server].length]
      c.multiWrite(token, rows.slice(first, next), { via })
    }
  })
}

export const dispatchesBy = (routing: TokenRouting): Record<string, Algorithm> => ({
  unicast: (c) => streamTokens(c, routing, (token, rows) => rows.forEach((row) => c.write(token, row))),
  multiwrite: (c) => multiWriteTokens(c, routing),
})

/** No two rows are alike, so there is nothing to save. */
export const combineBy =
  (outcome: Outcome): Algorithm =>
  (c) =>
    void c.stream(() => outcome((to, from) => c.write(from, to)))
