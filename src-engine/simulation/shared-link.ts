import { Timer, type EventQueue } from './event-queue'
import { RateClass, type Flow, type RateListener } from './rate-class'

const RELATIVE_ERROR = 1e-9
const BYTE_ERROR = 1e-6

/** A half-duplex bus or memory channel: equal parts per flow, and what one cannot use goes to the others. */
export class SharedLink extends Timer {
  /** Some flow had to wait for the end of a segment. */
  delayedAFlow = false
  /** Heads the chain of classes that have flows, lowest limit first. */
  private readonly classes = new RateClass()
  private spareClass: RateClass | undefined = undefined
  private readonly joining: Flow[] = []
  private joiningCount = 0
  private readonly crossed: Flow[] = []
  private readonly watched: { flow: Flow; rateClass: RateClass }[] = []
  private flowCount = 0
  private dividedAtNs = 0
  /** How long a segment takes at the present division; 0 while the link has room to spare. */
  private segmentNs = 0
  private firstToFinish: RateClass | undefined = undefined
  private isFiring = false

  constructor(
    private readonly events: EventQueue,
    readonly bytesPerNs: number,
    private readonly segmentBytes: number,
    private readonly onRate?: RateListener,
  ) {
    super()
  }

  join(flow: Flow, nowNs: number): void {
    if (this.isFiring) return this.admit(flow)
    const { segmentNs, dividedAtNs } = this
    const boundaryNs =
      segmentNs > 0
        ? dividedAtNs + Math.ceil((nowNs - dividedAtNs) / segmentNs - RELATIVE_ERROR) * segmentNs
        : nowNs
    if (boundaryNs <= nowNs) {
      this.serveUntil(nowNs)
      this.admit(flow)
      return this.divide(nowNs)
    }
    this.delayedAFlow = true
    this.joining[this.joiningCount++] = flow
    if (boundaryNs < this.dueNs) {
      this.firstToFinish = undefined
      this.events.schedule(this, boundaryNs)
    }
  }

  fire(nowNs: number): void {
    const { crossed, firstToFinish } = this
    this.serveUntil(nowNs)
    // The timer was set for this flow, so rounding must not leave it a sliver short.
    if (firstToFinish)
      firstToFinish.servedBytes = Math.max(firstToFinish.servedBytes, firstToFinish.firstDoneAtBytes)
    let crossedCount = 0
    for (let before = this.classes, rateClass = before.next; rateClass; rateClass = before.next) {
      const doneBytes = rateClass.servedBytes + BYTE_ERROR
      while (rateClass.count > 0 && rateClass.firstDoneAtBytes <= doneBytes)
        crossed[crossedCount++] = rateClass.takeFirst()
      if (rateClass.count > 0) {
        before = rateClass
      } else {
        before.next = rateClass.next
        rateClass.next = this.spareClass
        this.spareClass = rateClass
      }
    }
    this.flowCount -= crossedCount
    for (let at = 0; at < this.joiningCount; at++) this.admit(this.joining[at])
    this.joiningCount = 0
    // A flow that goes straight on to another leg on this link joins the same division.
    this.isFiring = true
    for (let at = 0; at < crossedCount; at++) {
      if (crossed[at].onRate) this.unwatch(crossed[at], nowNs)
      crossed[at].onCrossed(nowNs)
    }
    this.isFiring = false
    this.divide(nowNs)
  }

  private serveUntil(nowNs: number): void {
    const elapsedNs = nowNs - this.dividedAtNs
    for (let rateClass = this.classes.next; rateClass; rateClass = rateClass.next)
      rateClass.servedBytes += rateClass.bytesPerNs * elapsedNs
  }

  private admit(flow: Flow): void {
    const limit = Math.min(flow.maxBytesPerNs, this.bytesPerNs)
    let before = this.classes
    while (before.next && before.next.maxBytesPerNs < limit * (1 - RELATIVE_ERROR)) before = before.next
    let rateClass = before.next
    if (!rateClass || rateClass.maxBytesPerNs > limit * (1 + RELATIVE_ERROR)) {
      rateClass = this.spareClass ?? new RateClass()
      this.spareClass = rateClass.next
      rateClass.maxBytesPerNs = limit
      rateClass.servedBytes = 0
      rateClass.next = before.next
      before.next = rateClass
    }
    rateClass.add(flow)
    this.flowCount++
    if (flow.onRate) this.watched.push({ flow, rateClass })
  }

  private unwatch(flow: Flow, nowNs: number): void {
    this.watched.splice(
      this.watched.findIndex((entry) => entry.flow === flow),
      1,
    )
    flow.onRate!(nowNs, 0)
  }

  private divide(nowNs: number): void {
    let spareBytesPerNs = this.bytesPerNs
    let flowsLeft = this.flowCount
    let firstFinishNs = Infinity
    let share = 0
    for (let rateClass = this.classes.next; rateClass; rateClass = rateClass.next) {
      share = spareBytesPerNs / flowsLeft
      if (share > rateClass.maxBytesPerNs) share = rateClass.maxBytesPerNs
      rateClass.bytesPerNs = share
      spareBytesPerNs -= share * rateClass.count
      flowsLeft -= rateClass.count
      const finishNs = (rateClass.firstDoneAtBytes - rateClass.servedBytes) / share
      if (finishNs < firstFinishNs) {
        firstFinishNs = finishNs
        this.firstToFinish = rateClass
      }
    }
    this.dividedAtNs = nowNs
    this.segmentNs = spareBytesPerNs <= this.bytesPerNs * RELATIVE_ERROR ? this.segmentBytes / share : 0
    if (this.flowCount > 0) this.events.schedule(this, firstFinishNs > 0 ? nowNs + firstFinishNs : nowNs)
    this.onRate?.(nowNs, this.bytesPerNs - spareBytesPerNs)
    for (let at = 0; at < this.watched.length; at++)
      this.watched[at].flow.onRate!(nowNs, this.watched[at].rateClass.bytesPerNs)
  }
}
