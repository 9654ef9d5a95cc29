import type { Effects } from '../../program/effects'
import type { SampleScope } from '../../program/instruction'
import { Region, type Space } from '../../program/memory'
import {
  blockedBytes,
  HOST_LINK,
  movedBytes,
  type Access,
  type WaveProgram,
  type WaveWork,
} from '../../program/waves/program'
import type { Recorder } from '../../run/recorder'
import type { Usage } from '../../run/usage'
import type { Cache } from '../cache'
import type { EventQueue } from '../event-queue'
import { Channels, type Request } from './channels'

export interface Requester {
  /** Its place among all resident waves, which decides where its private memory lies. */
  seat: number
  onServed(work: WaveWork, readyNs: number): void
}

/** One access on its way: across the cache's link, then across the memory's if it has business there. */
class Transfer implements Request {
  bytes = 0
  maxBytesPerNs = 0
  onRate = undefined
  nextInLine: Request | undefined = undefined

  constructor(
    private readonly requester: Requester,
    private readonly work: WaveWork,
    private readonly weight: number,
    private readonly leavesPipeNs: number,
    private readonly latencyNs: number,
    private on: Channels,
    private readonly memory: Channels,
    private readonly memoryBytes: number,
  ) {}

  onCrossed(nowNs: number): void {
    this.on.release(nowNs)
    if (this.on === this.memory || this.memoryBytes === 0)
      return this.requester.onServed(this.work, Math.max(nowNs, this.leavesPipeNs) + this.latencyNs)
    this.on = this.memory
    this.memory.request(this, this.memoryBytes, this.weight, nowNs)
  }
}

/** Turns the lines that an access touches into traffic on the links of the cache and of the memory. */
export class GlobalMemorySystem {
  private readonly cacheLink: Channels
  private readonly memoryLink: Channels
  private readonly privateSpace: Space
  private readonly writeCost: number
  private readonly hitLatencyNs: number
  private readonly missLatencyNs: number
  private readonly totals = { readHitBytes: 0, readMissBytes: 0, writeBackBytes: 0 }
  private fillBytes = 0
  private writeBackBytes = 0

  constructor(
    private readonly program: WaveProgram,
    private readonly effects: Effects,
    events: EventQueue,
    readonly cache: Cache | undefined,
    recorder: Recorder | undefined,
  ) {
    const { chip, figures, occupancy, privateBytesPerThread } = program
    const channelsOf = (name: string): Channels =>
      new Channels(
        events,
        name,
        chip.links[name].bytesPerNs,
        figures.channels,
        recorder?.addLinkCounter(name),
      )
    this.cacheLink = channelsOf(figures.cacheLink)
    this.memoryLink = channelsOf(figures.memoryLink)
    const threads = figures.processors * occupancy.waves * figures.waveWidth
    this.privateSpace = { name: 'private', bytes: threads * privateBytesPerThread, scope: 'chip' }
    this.writeCost = chip.links[figures.memoryLink].writeCost
    const cycleNs = effects.has('latency') ? figures.cycleNs : 0
    this.hitLatencyNs = figures.l2LatencyCycles * cycleNs
    this.missLatencyNs = figures.memoryLatencyCycles * cycleNs
  }

  start(
    requester: Requester,
    work: WaveWork,
    scope: SampleScope,
    weight: number,
    nowNs: number,
    leavesPipeNs: number,
  ): void {
    const { program, effects, totals, cacheLink, memoryLink } = this
    const access = work.access!
    const bytes = movedBytes(access, program.figures, effects)
    let missBytes = access.isWrite ? 0 : bytes
    let writtenBytes = bytes - missBytes
    if (this.cache) {
      this.touch(this.cache, access, requester.seat, scope)
      missBytes *= this.fillBytes / (access.times * access.footprint.lines * program.figures.lineBytes)
      writtenBytes = this.writeBackBytes
      totals.readMissBytes += missBytes * weight
      totals.writeBackBytes += writtenBytes * weight
      if (!access.isWrite) totals.readHitBytes += (bytes - missBytes) * weight
    }
    const memoryBytes = missBytes + writtenBytes * this.writeCost + blockedBytes(access, program, effects)
    const latencyNs = missBytes > 0 ? this.missLatencyNs : this.hitLatencyNs
    const transfer = new Transfer(
      requester,
      work,
      weight,
      leavesPipeNs,
      latencyNs,
      cacheLink,
      memoryLink,
      memoryBytes,
    )
    cacheLink.request(transfer, bytes, weight, nowNs)
  }

  usage(): Pick<Usage, 'links' | 'cache'> {
    const { chip, hostBytes } = this.program
    const host = hostBytes > 0 ? [{ ...chip.links[HOST_LINK], name: HOST_LINK, bytes: hostBytes }] : []
    const links = [this.memoryLink, this.cacheLink, ...host].map(({ name, bytesPerNs, bytes }) => ({
      name,
      peakBytesPerNs: bytesPerNs,
      bytes,
    }))
    return { links, cache: this.cache && this.totals }
  }

  private touch(cache: Cache, access: Access, seat: number, scope: SampleScope): void {
    const { lineBytes } = this.program.figures
    const isPrivate = access.memory === 'private'
    const space = isPrivate ? this.privateSpace : access.space
    const baseLine = Math.floor(
      (access.baseAddress + (isPrivate ? seat * access.space.bytes : 0)) / lineBytes,
    )
    this.fillBytes = this.writeBackBytes = 0
    for (const { firstLine, lines, rows, strideLines } of access.footprint.runs) {
      const address = (baseLine + firstLine) * lineBytes
      const { times, strideBytes } = access
      const region = new Region(
        space,
        address,
        lines * lineBytes,
        rows,
        strideLines * lineBytes,
        times,
        strideBytes,
      )
      cache.access(region, access.isWrite, true, scope)
      this.fillBytes += cache.fillBytes
      this.writeBackBytes += cache.writeBackBytes
    }
  }
}
