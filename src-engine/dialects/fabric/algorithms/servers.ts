import { InputError } from '../../../errors'
import type { Exchange } from '../../../program/fabric/exchange'

export const positionsOf = ({ ranks }: Exchange): number[] => ranks.map((_, position) => position)

/** The group's positions, server by server. */
export const byServer = (c: Exchange): number[][] => [
  ...Map.groupBy(positionsOf(c), (position) => c.serverOf(c.ranks[position])).values(),
]

/** The positions by server, and by their index within a server. */
export function gridOf(c: Exchange): { servers: number[][]; rails: number[][] } {
  const servers = byServer(c)
  if (servers.some(({ length }) => length !== servers[0].length))
    throw new InputError(
      `The hierarchical algorithm needs as many ranks in each server, and this group has ${servers.map(({ length }) => length).join(', ')}.`,
    )
  return { servers, rails: servers[0].map((_, index) => servers.map((server) => server[index])) }
}
