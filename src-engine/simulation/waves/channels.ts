import type { EventQueue } from '../event-queue'
import type { Flow, RateListener } from '../rate-class'
import { SharedLink } from '../shared-link'

export interface Request extends Flow {
  nextInLine: Request | undefined
}

/** A link made of channels. A request has one of them to itself, and the rest wait their turn. */
export class Channels {
  /** Skipped work included. */
  bytes = 0
  private readonly link: SharedLink
  private free: number
  private first: Request | undefined = undefined
  private last: Request | undefined = undefined

  constructor(
    events: EventQueue,
    readonly name: string,
    readonly bytesPerNs: number,
    private readonly count: number,
    onRate?: RateListener,
  ) {
    this.link = new SharedLink(events, bytesPerNs, 0, onRate)
    this.free = count
  }

  /** The request has to call `release` when it has crossed. */
  request(request: Request, bytes: number, weight: number, nowNs: number): void {
    this.bytes += bytes * weight
    request.bytes = bytes
    request.maxBytesPerNs = this.bytesPerNs / this.count
    request.nextInLine = undefined
    if (this.free > 0) {
      this.free--
      return this.link.join(request, nowNs)
    }
    if (this.first) this.last!.nextInLine = request
    else this.first = request
    this.last = request
  }

  release(nowNs: number): void {
    const { first } = this
    if (!first) return void this.free++
    this.first = first.nextInLine
    this.link.join(first, nowNs)
  }
}
