import type { SampleScope, Work } from '../program/instruction'
import { Timer, type EventQueue } from './event-queue'
import { Leg, MAX_LEGS, type MemorySystem } from './memory-system'
import type { Flow, RateListener } from './rate-class'

export interface TransferOwner {
  onTransferDone(nowNs: number, contendedNs: number): void
}

/** Takes one pipe's transfers across the shared links, one leg after another. */
export class Transfer extends Timer implements Flow {
  bytes = 0
  maxBytesPerNs = 0

  onRate: RateListener | undefined = undefined
  private readonly legs = Array.from({ length: MAX_LEGS }, () => new Leg())
  addedLatencyNs = 0
  private legCount = 0
  private nextLeg = 0
  private work: Work | undefined = undefined
  private portNs = 0
  private scope: SampleScope | undefined = undefined
  /** When it would end with its links to itself. */
  private aloneEndNs = 0

  constructor(
    private readonly owner: TransferOwner,
    private readonly events: EventQueue,
    private readonly memory: MemorySystem,
    private readonly core: { epoch: number; spec: { block: number } },
    /** By link, for a pipe whose share is recorded. */
    private readonly rateListeners: RateListener[] | undefined,
  ) {
    super()
  }

  begin(work: Work, atNs: number, portNs: number, scope: SampleScope): void {
    this.work = work
    this.portNs = portNs
    this.scope = scope
    this.events.schedule(this, atNs)
  }

  /** The cache is asked only now, so that it sees the accesses of all cores in order of time. */
  fire(nowNs: number): void {
    this.legCount = this.memory.route(this.work!, this.portNs, this.scope!, this.core.epoch, this.legs)
    this.addedLatencyNs = this.memory.addedLatencyNs
    this.nextLeg = 0
    this.aloneEndNs = nowNs
    this.onCrossed(nowNs)
  }

  onCrossed(nowNs: number): void {
    if (this.nextLeg === this.legCount) return this.owner.onTransferDone(nowNs, nowNs - this.aloneEndNs)
    const leg = this.legs[this.nextLeg++]
    const link = this.memory.link(leg.link, this.core.spec.block)
    this.bytes = leg.bytes
    this.maxBytesPerNs = leg.maxBytesPerNs
    this.onRate = this.rateListeners?.[leg.link]
    this.aloneEndNs += leg.bytes / Math.min(leg.maxBytesPerNs, link.bytesPerNs)
    link.join(this, nowNs)
  }
}
