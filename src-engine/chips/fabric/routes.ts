import { InputError } from '../../errors'
import type { ChannelIndex, NodeIndex, Topology } from './topology'

/** A rank forwards in software, so a route passes one only where no chain of switches will do. */
const RELAY_COST = 1 << 14
const NO_LINK = -1

export interface Route {
  channels: ChannelIndex[]
  /** The ranks on the way, which have to forward. */
  relays: number[]
  /** The first node on the way that can copy a MultiWrite, or else the end. */
  nextHop: NodeIndex
  latencyNs: number
}

/** The unicast table: the fewest relays, then the fewest links. Each destination has one tree, so no route loops. */
export class Routes {
  private readonly linksInto: ChannelIndex[][]
  private readonly tables: Int32Array[] = []
  private readonly known: (Route | undefined)[][] = []

  constructor(readonly topology: Topology) {
    this.linksInto = topology.nodeNames.map(() => [])
    for (let link = 0; link < topology.linkCount; link++)
      this.linksInto[topology.channels[link].to].push(link)
  }

  between(from: NodeIndex, to: NodeIndex): Route {
    const row = (this.known[from] ??= new Array(this.linksInto.length))
    return (row[to] ??= this.follow(from, to))
  }

  private follow(from: NodeIndex, to: NodeIndex): Route {
    const { id, channels, ranks, nodeNames, figures } = this.topology
    const table = (this.tables[to] ??= this.tableTo(to))
    if (from !== to && table[from] === NO_LINK) {
      const isCutOff = !channels.some((link) => link.kind === 'link' && link.from === from)
      throw new InputError(
        isCutOff
          ? `On ${id}, ${nodeNames[from]} is cut off: no link leaves it, so ${nodeNames[to]} is unreachable from it.`
          : `On ${id}, ${nodeNames[to]} is unreachable from ${nodeNames[from]}: no chain of links leads there.`,
      )
    }
    const route: Route = { channels: [], relays: [], nextHop: to, latencyNs: 0 }
    for (let node = from; node !== to;) {
      const link = channels[table[node]]
      route.channels.push(table[node])
      route.latencyNs += link.latencyNs
      node = link.to
      if (route.nextHop === to && (node < ranks || figures.switchMulticast)) route.nextHop = node
      if (node < ranks && node !== to) route.relays.push(node)
    }
    return route
  }

  /** For each node, the link on which it sends towards `to`. */
  private tableTo(to: NodeIndex): Int32Array {
    const { channels, ranks } = this.topology
    const table = new Int32Array(this.linksInto.length).fill(NO_LINK)
    const costs = new Float64Array(table.length).fill(Infinity)
    costs[to] = 0
    const improved = [to]
    for (const node of improved) {
      const cost = costs[node] + (node < ranks && node !== to ? RELAY_COST : 1)
      for (const link of this.linksInto[node]) {
        const { from } = channels[link]
        if (cost >= costs[from]) continue
        costs[from] = cost
        table[from] = link
        improved.push(from)
      }
    }
    return table
  }
}
