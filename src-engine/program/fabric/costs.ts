import type { ChannelIndex, Topology } from '../../chips/fabric/topology'
import type { Effects } from '../effects'
import type { HostProgram, Work } from './host-program'

/** So many bits ride in a write's immediate field. */
const FREE_BITMAP_RANKS = 64

/** A topology's figures with some effects switched off. */
export class FabricCosts {
  /** By channel. */
  readonly capacityPerNs: Float64Array
  readonly hasLatency: boolean
  readonly hasRelays: boolean
  readonly wakeNs: number
  private readonly topology: Topology

  constructor(
    private readonly program: HostProgram,
    readonly effects: Effects,
  ) {
    this.topology = program.topology
    this.capacityPerNs = Float64Array.from(this.topology.channels, ({ peakPerNs, efficiency }) =>
      effects.has('protocol') ? peakPerNs * efficiency : peakPerNs,
    )
    this.hasLatency = effects.has('latency')
    this.hasRelays = effects.has('relay')
    this.wakeNs = this.hasRelays ? this.topology.figures.relay.wakeNs : 0
  }

  /** A relay's work on one write. */
  relayNs(bytes: number, copies: number): number {
    const { packetBytes, relay } = this.topology.figures
    return this.hasRelays ? Math.ceil(bytes / packetBytes) * (relay.receiveNs + copies * relay.copyNs) : 0
  }

  /** Bytes on the wire for each byte of a MultiWrite's data. */
  bitmapWeight(domainRanks: number): number {
    if (domainRanks <= FREE_BITMAP_RANKS || !this.effects.has('protocol')) return 1
    return 1 / (1 - Math.ceil(domainRanks / 8) / this.topology.figures.packetBytes)
  }

  get pageableWeight(): number {
    return this.effects.has('protocol') ? 1 / (this.topology.figures.hostLink?.pageableShare ?? 1) : 1
  }

  latencyNs(channel: ChannelIndex): number {
    return this.hasLatency ? this.topology.channels[channel].latencyNs : 0
  }

  /** The time of an operation, less that of its kernel or its flows. */
  fixedNs(work: Work): number {
    const { launchNs } = this.program.chip
    if (work.kind === 'busy') return work.ns
    if (work.kind === 'launch' && this.effects.has('launch')) return launchNs[work.cost] ?? launchNs.plain
    return work.kind === 'collective' && this.effects.has('start-up') ? (launchNs.collective ?? 0) : 0
  }
}
