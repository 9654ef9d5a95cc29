import type { WindowNode } from '@engine/analysis/fabric-window'

export const WIDTH = 640
export const NODE_RADIUS = 12
const TIER_HEIGHT = 70
const MARGIN = 26
const MAX_SERVER_RADIUS = 150

export interface Point {
  x: number
  y: number
}

export interface Layout {
  height: number
  points: Map<number, Point>
  servers: (Point & { server: number })[]
}

/** Each server is a circle of ranks. Switches stand in rows above, except that a server's only switch is its centre. */
export function layOut(nodes: WindowNode[], links: { from: number; to: number }[]): Layout {
  const servers = [
    ...Map.groupBy(
      nodes.filter(({ tier }) => tier === 0),
      ({ server }) => server!,
    ),
  ]
  const serverOf = new Map(nodes.map(({ node, server }) => [node, server]))
  const switches = nodes.filter(({ tier }) => tier > 0)
  const hubs = new Map<number, number>()
  for (const { node } of switches) {
    const neighbours = links.flatMap(({ from, to }) => (from === node ? [to] : to === node ? [from] : []))
    const [server, ...others] = new Set(neighbours.map((neighbour) => serverOf.get(neighbour)))
    if (server !== undefined && others.length === 0 && !hubs.has(server)) hubs.set(server, node)
  }
  const upper = switches.filter(({ node }) => ![...hubs.values()].includes(node))
  const tiers = Math.max(0, ...upper.map(({ tier }) => tier))
  const columns = servers.length <= 2 ? servers.length : Math.ceil(Math.sqrt(servers.length))
  const radius = Math.min(MAX_SERVER_RADIUS, WIDTH / columns / 2 - MARGIN) / (servers.length > 2 ? 1.5 : 1)
  const cellHeight = 2 * (radius + MARGIN)
  const topHeight = (servers.length > columns ? Math.max(0, tiers - 2) : tiers) * TIER_HEIGHT
  const layout: Layout = {
    height: topHeight + Math.ceil(servers.length / columns) * cellHeight + MARGIN / 2,
    points: new Map(),
    servers: [],
  }
  for (const [nth, [server, ranks]] of servers.entries()) {
    const x = (((nth % columns) + 0.5) * WIDTH) / columns
    const y = topHeight + (Math.floor(nth / columns) + 0.5) * cellHeight
    layout.servers.push({ server, x, y: y + radius + MARGIN })
    if (hubs.has(server)) layout.points.set(hubs.get(server)!, { x, y })
    for (const [index, { node }] of ranks.entries()) {
      const angle = (2 * Math.PI * (index + 0.5)) / ranks.length
      layout.points.set(node, { x: x - radius * Math.sin(angle), y: y - radius * Math.cos(angle) })
    }
  }
  // Between two rows of servers, the lowest switches are reached without crossing any.
  const rowY = (tier: number): number =>
    tier === 1 && servers.length > columns ? topHeight + cellHeight : (tiers - tier + 0.3) * TIER_HEIGHT
  for (const [tier, row] of Map.groupBy(upper, ({ tier }) => tier))
    row.forEach(({ node }, nth) =>
      layout.points.set(node, {
        x: ((nth + 0.5) * WIDTH) / row.length,
        y: rowY(tier),
      }),
    )
  return layout
}

/** A line with half an arrowhead, set to one side so that both directions of a link show. */
export function arrowPath(from: Point, to: Point): string {
  const length = Math.hypot(to.x - from.x, to.y - from.y) || 1
  const [dx, dy] = [(to.x - from.x) / length, (to.y - from.y) / length]
  const at = (along: number, aside: number): string =>
    `${(from.x + dx * along - dy * aside).toFixed(1)} ${(from.y + dy * along + dx * aside).toFixed(1)}`
  const end = length - NODE_RADIUS - 5
  return `M${at(NODE_RADIUS + 3, 2)}L${at(end, 2)}L${at(end - 7, 5.5)}`
}

/** From blue through yellow to red, for a share from 0 to 1. */
export const heatColor = (share: number): string =>
  `hsl(${Math.round(215 * (1 - Math.min(1, share)))} 72% 50%)`
