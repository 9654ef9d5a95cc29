import { InputError, unknownName } from '../../errors'
import { parseFields } from '../../fields'
import type { Chip } from '../schema'
import { fabricSchema, MAX_RANKS, type FabricFigures } from './figures'

/** Ranks come first, then switches. */
export type NodeIndex = number
export type ChannelIndex = number

/** Something that flows share: one direction of a link, or a part of a rank. A relay carries nanoseconds of work. */
export interface Channel {
  name: string
  kind: 'link' | 'host' | 'memory' | 'relay'
  type: string
  from: NodeIndex
  to: NodeIndex
  peakPerNs: number
  efficiency: number
  latencyNs: number
}

const RANK_PARTS = ['hostToRank', 'rankToHost', 'memory', 'relay'] as const

/** The graph that a topology's figures describe. */
export class Topology {
  readonly id: string
  readonly figures: FabricFigures
  readonly ranks: number
  readonly ranksPerServer: number
  readonly nodeNames: string[]
  /** The links first. */
  readonly channels: Channel[] = []
  readonly linkCount: number

  constructor(chip: Chip) {
    this.id = chip.id
    this.figures = parseFields(fabricSchema, chip.dialect, `${chip.id}, under dialect`)
    const { server, clos, graph } = this.figures
    this.ranks = graph ? graph.ranks : server!.ranks * (clos?.servers ?? 1)
    if (this.ranks > MAX_RANKS)
      throw new InputError(`${chip.id} has ${this.ranks} ranks, and a topology has at most ${MAX_RANKS}.`)
    this.ranksPerServer = server?.ranks ?? graph!.ranksPerServer ?? this.ranks
    this.nodeNames = Array.from({ length: this.ranks }, (_, rank) => `rank ${rank}`)
    if (graph) this.wireGraph(graph)
    for (let first = 0; server && first < this.ranks; first += server.ranks) this.wireServer(server, first)
    if (clos) this.wireClos(clos)
    this.linkCount = this.channels.length
    for (let rank = 0; rank < this.ranks; rank++) this.addRankParts(rank)
  }

  serverOf(rank: number): number {
    return Math.floor(rank / this.ranksPerServer)
  }

  channelOf(rank: number, part: (typeof RANK_PARTS)[number]): ChannelIndex {
    return this.linkCount + rank * RANK_PARTS.length + RANK_PARTS.indexOf(part)
  }

  private addSwitch(name: string): NodeIndex {
    if (this.nodeNames.includes(name)) throw new InputError(`${this.id} has two nodes named "${name}".`)
    return this.nodeNames.push(name) - 1
  }

  private addLink(from: NodeIndex, to: NodeIndex, type: string, width = 1): void {
    const { linkTypes } = this.figures
    if (!Object.hasOwn(linkTypes, type)) throw unknownName('link type', type, Object.keys(linkTypes))
    const { bytesPerNs, efficiency, latencyNs } = linkTypes[type]
    const name = `${this.nodeNames[from]} → ${this.nodeNames[to]}`
    const peakPerNs = bytesPerNs * width
    this.channels.push({ name, kind: 'link', type, from, to, peakPerNs, efficiency, latencyNs })
  }

  private connect(a: NodeIndex, b: NodeIndex, type: string, width?: number): void {
    this.addLink(a, b, type, width)
    this.addLink(b, a, type, width)
  }

  private wireServer({ ranks, wiring, link }: NonNullable<FabricFigures['server']>, first: number): void {
    const hub = wiring === 'switch' ? this.addSwitch(`switch ${this.serverOf(first)}`) : undefined
    for (let rank = first; rank < first + ranks; rank++) {
      if (hub !== undefined) this.connect(rank, hub, link)
      else for (let peer = rank + 1; peer < first + ranks; peer++) this.connect(rank, peer, link)
    }
  }

  private wireClos({ serversPerLeaf, oversubscription, link }: NonNullable<FabricFigures['clos']>): void {
    const ports = serversPerLeaf * this.ranksPerServer
    const leaves: NodeIndex[] = []
    for (let rank = 0; rank < this.ranks; rank++) {
      if (rank % ports === 0) leaves.push(this.addSwitch(`leaf ${leaves.length}`))
      this.connect(rank, leaves.at(-1)!, link)
    }
    if (leaves.length === 1) return
    const spine = this.addSwitch('spine')
    for (const leaf of leaves) this.connect(leaf, spine, link, ports / oversubscription)
  }

  private wireGraph({ switches, links }: NonNullable<FabricFigures['graph']>): void {
    const switchNodes = new Map(switches.map((name) => [name, this.addSwitch(name)]))
    const nodeOf = (end: number | string): NodeIndex => {
      if (typeof end === 'string' && !switchNodes.has(end)) throw unknownName('switch', end, switches)
      if (typeof end === 'number' && end >= this.ranks)
        throw new InputError(`A link of ${this.id} ends at rank ${end}, and its last is ${this.ranks - 1}.`)
      return typeof end === 'number' ? end : switchNodes.get(end)!
    }
    for (const { from, to, link, oneWay } of links) {
      if (from === to) throw new InputError(`A link of ${this.id} leads from ${from} to itself.`)
      this.addLink(nodeOf(from), nodeOf(to), link)
      if (!oneWay) this.addLink(nodeOf(to), nodeOf(from), link)
    }
    this.mergeParallelLinks()
  }

  /** Traffic is striped over links that join the same two nodes, so they act as one. */
  private mergeParallelLinks(): void {
    const bundles = Map.groupBy(this.channels.splice(0), ({ from, to }) => `${from} ${to}`)
    for (const [first, ...others] of bundles.values()) {
      if (others.some(({ type }) => type !== first.type))
        throw new InputError(`${this.id} has links of different types for ${first.name}. Keep one type.`)
      this.channels.push({ ...first, peakPerNs: first.peakPerNs * (others.length + 1) })
    }
  }

  private addRankParts(rank: number): void {
    const { hostLink, localCopyBytesPerNs = 0 } = this.figures
    const add = (
      name: string,
      kind: Channel['kind'],
      peakPerNs: number,
      efficiency = 1,
      latencyNs = 0,
    ): number =>
      this.channels.push({ name, kind, type: kind, from: rank, to: rank, peakPerNs, efficiency, latencyNs })
    for (const name of [`host → rank ${rank}`, `rank ${rank} → host`])
      add(name, 'host', hostLink?.bytesPerNs ?? 0, hostLink?.efficiency, hostLink?.latencyNs)
    add(`memory of rank ${rank}`, 'memory', localCopyBytesPerNs)
    add(`relay of rank ${rank}`, 'relay', 1)
  }
}
