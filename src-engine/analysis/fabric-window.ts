import { alignDown, clamp } from '../arithmetic'
import { busiestFirst, type ChannelUse, type Fabric } from '../run/fabric'

const DRAWN_RANKS = 32
const MAX_DRAWN_RANKS = 64
const MAX_DRAWN_SWITCHES = 16
const MAX_LISTED_CHANNELS = 1000

export interface WindowNode {
  node: number
  name: string
  /** 0 for a rank; for a switch, how many links lie between it and the nearest rank. */
  tier: number
  server?: number
}

export interface WindowChannel extends ChannelUse {
  /** Empty if it carried nothing. */
  loadPercent: number[]
}

/** As much of a topology as can be drawn, and its busiest channels wherever they are. */
export interface FabricWindow extends Pick<Fabric, 'ranks' | 'binNs' | 'bins'> {
  firstRank: number
  ranksPerWindow: number
  nodes: WindowNode[]
  /** The busiest first. */
  channels: WindowChannel[]
}

/** The window that holds `rank`; by default the one with the busiest channel that touches a rank. */
export function fabricWindow(fabric: Fabric, rank?: number): FabricWindow {
  const { ranks, ranksPerServer, bins, binNs } = fabric
  const rows = [...fabric.channels.entries()].sort(([, a], [, b]) => busiestFirst(a, b))
  const ranksPerWindow = Math.min(
    MAX_DRAWN_RANKS,
    Math.max(ranksPerServer, alignDown(DRAWN_RANKS, ranksPerServer)),
  )
  const busiestRank = rows.map(([, { from, to }]) => Math.min(from, to)).find((node) => node < ranks) ?? 0
  const firstRank = alignDown(clamp(rank ?? busiestRank, 0, ranks - 1), ranksPerWindow)
  const nodes = new Map<number, WindowNode>()
  for (let node = firstRank; node < Math.min(ranks, firstRank + ranksPerWindow); node++)
    nodes.set(node, { node, name: fabric.nodes[node], tier: 0, server: Math.floor(node / ranksPerServer) })
  const limit = nodes.size + MAX_DRAWN_SWITCHES
  for (const { node, tier } of nodes.values()) {
    for (const { from, to } of fabric.channels) {
      const other = from === node ? to : to === node ? from : 0
      // Leaves beyond the spine belong to other windows.
      const leadsAway = tier >= 2 && ranks > ranksPerWindow
      if (other >= ranks && !nodes.has(other) && nodes.size < limit && !leadsAway)
        nodes.set(other, { node: other, name: fabric.nodes[other], tier: tier + 1 })
    }
  }
  const channels = rows
    .filter(
      ([, { from, to, busyUs }], nth) =>
        (nodes.has(from) && nodes.has(to)) || (nth < MAX_LISTED_CHANNELS && busyUs > 0),
    )
    .map(([row, use]) => ({
      ...use,
      loadPercent: use.busyUs > 0 ? [...fabric.loadPercent.subarray(row * bins, (row + 1) * bins)] : [],
    }))
  return { ranks, binNs, bins, firstRank, ranksPerWindow, nodes: [...nodes.values()], channels }
}
