import { Timer } from '../event-queue'
import type { Flow } from '../rate-class'
import type { TileWork } from '../../program/scoreboard/program'
import type { Cluster } from './cluster'
import { Ring } from './ring'

/** Sends a copy's requests in bursts. Each holds one of a fixed number of slots until its answer comes. */
export class CopyEngine extends Timer implements Flow {
  bytes = 0
  maxBytesPerNs = 0
  readonly onRate = undefined
  private readonly slotsFreeAt: Ring<number>
  private work: TileWork | undefined = undefined
  private requestsLeft = 0
  private burstRequests = 0
  private burstAt = 0
  private contendedCycles = 0

  constructor(
    private readonly cluster: Cluster,
    private readonly onSent: (now: number, contendedCycles: number) => void,
  ) {
    super()
    this.slotsFreeAt = new Ring(cluster.program.figures.copiesOutstanding)
  }

  begin(work: TileWork, now: number): void {
    this.work = work
    this.requestsLeft = work.linkBytes / this.cluster.program.figures.copyRequestBytes
    this.maxBytesPerNs = work.linkBytes / work.holdCycles
    this.contendedCycles = 0
    this.fire(now)
  }

  fire(now: number): void {
    const { cluster, slotsFreeAt } = this
    const { copyRequestBytes } = cluster.program.figures
    const firstAt = slotsFreeAt.oldest() ?? 0
    if (firstAt > now) return cluster.events.schedule(this, firstAt)
    const interval = copyRequestBytes / this.maxBytesPerNs
    const most = Math.min(this.requestsLeft, slotsFreeAt.size)
    let requests = 1
    while (requests < most && (slotsFreeAt.oldest(requests) ?? 0) <= now + requests * interval + 1e-6)
      requests++
    this.burstRequests = requests
    this.burstAt = now
    this.bytes = requests * copyRequestBytes
    cluster.links[this.work!.link].join(this, now)
  }

  onCrossed(now: number): void {
    const { burstAt, burstRequests } = this
    const interval = (now - burstAt) / burstRequests
    for (let request = 0; request < burstRequests; request++)
      this.slotsFreeAt.push(burstAt + request * interval + this.work!.latencyCycles)
    this.contendedCycles += now - burstAt - this.bytes / this.maxBytesPerNs
    this.requestsLeft -= burstRequests
    if (this.requestsLeft > 0) this.fire(now)
    else this.onSent(now, this.contendedCycles)
  }
}
