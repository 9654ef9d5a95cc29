import type { Chip } from '../chips/schema'
import type { SampleScope, Work } from '../program/instruction'
import { linkNamesOf } from '../program/program'
import type { Recorder } from '../run/recorder'
import type { Usage } from '../run/usage'
import { Cache } from './cache'
import type { EventQueue } from './event-queue'
import { SharedLink } from './shared-link'

export const MAX_LEGS = 3

/** A stretch of a transfer on one link. */
export class Leg {
  link = 0
  bytes = 0
  maxBytesPerNs = 0
}

export function emptyCacheOf({ cache }: Chip): Cache | undefined {
  return cache && new Cache(cache.bytes, cache.lineBytes)
}

/** The chip's links and its cache: decides which links a transfer crosses, and with how many bytes. */
export class MemorySystem {
  readonly linkNames: string[]
  /** By link, then by block. A chip-wide link has one entry. */
  private readonly links: SharedLink[][]
  private readonly writeCosts: number[]
  private readonly bytesByLink: number[]
  private readonly cacheLink: number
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
    this.writeCosts = Object.values(chip.links).map(({ writeCost }) => writeCost)
    this.bytesByLink = this.linkNames.map(() => 0)
    this.cacheLink = this.linkNames.indexOf(chip.cache?.link ?? '')
  }

  link(link: number, block: number): SharedLink {
    const copies = this.links[link]
    return copies[copies.length === 1 ? 0 : block]
  }

  /** Fills `legs` for a transfer that starts to move data now and takes `portNs` at best. Returns how many there are. */
  route(work: Work, portNs: number, scope: SampleScope, legs: Leg[]): number {
    const { weight } = scope
    const { cache, cacheTotals } = this
    const isWrite = work.write?.space.scope === 'chip'
    const region = isWrite ? work.write : work.read
    if (!cache || region?.space.scope !== 'chip' || (isWrite && work.bypassesCache)) {
      return this.addLeg(legs, 0, work.link, work.linkBytes, work.linkBytes / portNs, weight)
    }
    cache.access(region, isWrite, !work.bypassesCache, scope)
    const { bytes } = region
    // A write takes a line without fetching it.
    const missBytes = isWrite ? 0 : cache.missBytes
    cacheTotals.writeBackBytes += cache.writeBackBytes * weight
    cacheTotals.readMissBytes += missBytes * weight
    if (!isWrite) cacheTotals.readHitBytes += (bytes - missBytes) * weight
    const portBytesPerNs = bytes / portNs
    // The transfer that pushes dirty lines out waits for them to leave.
    let count = this.addLeg(
      legs,
      0,
      work.link,
      cache.writeBackBytes * this.writeCosts[work.link],
      Infinity,
      weight,
    )
    if (missBytes > 0)
      count = this.addLeg(
        legs,
        count,
        work.link,
        cache.fillBytes,
        (portBytesPerNs * cache.fillBytes) / missBytes,
        weight,
      )
    return this.addLeg(legs, count, this.cacheLink, bytes - missBytes, portBytesPerNs, weight)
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
