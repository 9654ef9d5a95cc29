import { cycleNsOf, type Chip } from '../chips/schema'
import type { SampleScope, Work } from '../program/instruction'
import { linkNamesOf } from '../program/program'
import type { Recorder } from '../run/recorder'
import type { Usage } from '../run/usage'
import type { Cache } from './cache'
import type { EventQueue } from './event-queue'
import { SharedLink } from './shared-link'

export const MAX_LEGS = 2
/** Reads and writes this close together are taken to share the memory's queues. */
const TRAFFIC_WINDOW_BYTES = 4 << 20
const RATE_STEPS = 8

/** A stretch of a transfer on one link. */
export class Leg {
  link = 0
  bytes = 0
  maxBytesPerNs = 0
}

/** The chip's links and its cache: decides which links a transfer crosses, and with how many bytes. */
export class MemorySystem {
  readonly linkNames: string[]
  /** Of the transfer that was routed last: how much later than a hit it lands. */
  addedLatencyNs = 0
  /** By link, then by block. A chip-wide link has one entry. */
  private readonly links: SharedLink[][]
  private readonly linkFigures: Chip['links'][string][]
  private readonly bytesByLink: number[]
  private readonly cacheLink: number
  private readonly atomicLink: number
  private readonly missBytesPerNs: number
  private readonly missLatencyNs: number
  /** Of the latest traffic between the cache and the memory behind it. */
  private readShare = 0
  private recentBytes = 0
  private readonly cacheTotals = { readHitBytes: 0, readMissBytes: 0, writeBackBytes: 0 }

  constructor(
    chip: Chip,
    blocks: number,
    events: EventQueue,
    hasSegments: boolean,
    private readonly cache: Cache | undefined,
    recorder: Recorder | undefined,
  ) {
    this.linkNames = linkNamesOf(chip)
    this.links = Object.entries(chip.links).map(([name, { scope, bytesPerNs, segmentBytes }]) =>
      Array.from({ length: scope === 'chip' ? 1 : blocks }, (_, block) => {
        const onRate = recorder?.addLinkCounter(scope === 'chip' ? name : `${name} ${block}`)
        return new SharedLink(events, bytesPerNs, hasSegments ? segmentBytes : 0, onRate)
      }),
    )
    this.linkFigures = Object.values(chip.links)
    this.bytesByLink = this.linkNames.map(() => 0)
    this.cacheLink = this.linkNames.indexOf(chip.cache?.link ?? '')
    this.atomicLink = this.linkNames.indexOf(chip.cache?.atomicLink ?? chip.cache?.link ?? '')
    this.missBytesPerNs = (chip.cache?.missBytesPerCycle ?? Infinity) / cycleNsOf(chip)
    this.missLatencyNs = chip.cache?.missLatencyNs ?? 0
  }

  link(link: number, block: number): SharedLink {
    const copies = this.links[link]
    return copies[copies.length === 1 ? 0 : block]
  }

  /** Fills `legs` for a transfer that starts to move data now and takes `portNs` at best. Returns how many there are. */
  route(work: Work, portNs: number, scope: SampleScope, epoch: number, legs: Leg[]): number {
    const { weight } = scope
    this.addedLatencyNs = 0
    const { cache, cacheTotals } = this
    const isWrite = work.write?.space.scope === 'chip'
    const region = isWrite ? work.write : work.read
    if (!cache || region?.space.scope !== 'chip' || (isWrite && work.bypassesCache)) {
      return this.addLeg(legs, 0, work.link, work.linkBytes, work.linkBytes / portNs, weight)
    }
    cache.access(region, isWrite, !work.bypassesCache, scope, epoch)
    const { bytes } = region
    // A write takes a line without fetching it.
    const missBytes = isWrite ? 0 : cache.missBytes
    cacheTotals.writeBackBytes += cache.writeBackBytes * weight
    cacheTotals.readMissBytes += missBytes * weight
    if (!isWrite) cacheTotals.readHitBytes += (bytes - missBytes) * weight
    const portBytesPerNs = bytes / portNs
    const { fillBytes, writeBackBytes } = cache
    this.noteTraffic(isWrite ? 0 : fillBytes, writeBackBytes)
    const { writeCost, turnaroundCost } = this.linkFigures[work.link]
    // The transfer that pushes dirty lines out waits for them to leave.
    const writeBackCost = writeCost + turnaroundCost * this.readShare
    let memoryBytes = writeBackBytes * writeBackCost
    let memoryBytesPerNs = Infinity
    if (missBytes > 0) {
      memoryBytes += fillBytes
      // Rounded, because each distinct limit is a class of its own on the link.
      const bytesPerMissedByte = Math.round((RATE_STEPS * memoryBytes) / missBytes) / RATE_STEPS
      const stallNsPerByte = Math.max(0, 1 / this.missBytesPerNs - 1 / work.resource.peakPerNs)
      memoryBytesPerNs = bytesPerMissedByte / (1 / portBytesPerNs + stallNsPerByte)
      this.addedLatencyNs = this.missLatencyNs
    }
    const count = this.addLeg(legs, 0, work.link, memoryBytes, memoryBytesPerNs, weight)
    const hitLink = work.atomic ? this.atomicLink : this.cacheLink
    return this.addLeg(legs, count, hitLink, bytes - missBytes, portBytesPerNs, weight)
  }

  get segmentsDelayedAFlow(): boolean {
    return this.links.flat().some((link) => link.delayedAFlow)
  }

  usage(): Pick<Usage, 'links' | 'cache'> {
    const links = this.linkNames.map((name, link) => ({
      name,
      peakBytesPerNs: this.links[link][0].bytesPerNs * this.links[link].length,
      bytes: this.bytesByLink[link],
    }))
    return { links, cache: this.cache && this.cacheTotals }
  }

  private noteTraffic(readBytes: number, writtenBytes: number): void {
    const bytes = readBytes + writtenBytes
    if (bytes === 0) return
    this.recentBytes = Math.min(this.recentBytes, TRAFFIC_WINDOW_BYTES) + bytes
    this.readShare += (readBytes - this.readShare * bytes) / this.recentBytes
  }

  private addLeg(
    legs: Leg[],
    count: number,
    link: number,
    bytes: number,
    maxBytesPerNs: number,
    weight: number,
  ): number {
    if (bytes <= 0) return count
    const leg = legs[count]
    leg.link = link
    leg.bytes = bytes
    leg.maxBytesPerNs = maxBytesPerNs
    this.bytesByLink[link] += bytes * weight
    return count + 1
  }
}
