import { Timer, type EventQueue } from './event-queue'

const RELATIVE_ERROR = 1e-9
const BYTE_ERROR = 1e-6

export type RateListener = (timeNs: number, bytesPerNs: number) => void

/** Data crossing one link. A flow is on at most one link at a time. */
export interface Flow {
  bytes: number
  /** What the flow's own port allows. */
  maxBytesPerNs: number
  /** The link's to use. */
  doneAtBytes: number
  onRate: RateListener | undefined
  onCrossed(nowNs: number): void
}

/** Flows with the same limit always get the same rate, so one count of served bytes stands for them all. */
class RateClass {
  bytesPerNs = 0
  servedBytes = 0
  /** The first to finish comes first. */
  readonly flows: Flow[] = []

  constructor(readonly maxBytesPerNs: number) {}
}

/** A half-duplex bus or memory channel: equal parts per flow, and what one cannot use goes to the others. */
export class SharedLink extends Timer {
  /** Some flow had to wait for the end of a segment. */
  delayedAFlow = false
  /** Lowest limit first. */
  private readonly classes: RateClass[] = []
  private readonly joining: Flow[] = []
  private readonly watched: { flow: Flow; rateClass: RateClass }[] = []
  private flowCount = 0
  private dividedAtNs = 0
  /** How long a segment takes at the present division; 0 while the link has room to spare. */
  private segmentNs = 0
  private firstToFinish: RateClass | undefined

  constructor(
    private readonly events: EventQueue,
    readonly bytesPerNs: number,
    private readonly segmentBytes: number,
    private readonly onRate?: RateListener,
  ) {
    super()
  }

  join(flow: Flow, nowNs: number): void {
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
    this.joining.push(flow)
    if (boundaryNs < this.dueNs) {
      this.firstToFinish = undefined
      this.events.schedule(this, boundaryNs)
    }
  }

  fire(nowNs: number): void {
    const { classes, joining, firstToFinish } = this
    this.serveUntil(nowNs)
    // The timer was set for this flow, so rounding must not leave it a sliver short.
    if (firstToFinish)
      firstToFinish.servedBytes = Math.max(firstToFinish.servedBytes, firstToFinish.flows[0].doneAtBytes)
    const crossed: Flow[] = []
    for (let at = classes.length - 1; at >= 0; at--) {
      const { flows, servedBytes } = classes[at]
      while (flows.length > 0 && flows[0].doneAtBytes <= servedBytes + BYTE_ERROR)
        crossed.push(flows.shift()!)
      if (flows.length === 0) classes.splice(at, 1)
    }
    this.flowCount -= crossed.length
    for (const flow of crossed) if (flow.onRate) this.unwatch(flow, nowNs)
    if (joining.length > 0) {
      for (const flow of joining) this.admit(flow)
      joining.length = 0
    }
    this.divide(nowNs)
    for (const flow of crossed) flow.onCrossed(nowNs)
  }

  private serveUntil(nowNs: number): void {
    const elapsedNs = nowNs - this.dividedAtNs
    for (const rateClass of this.classes) rateClass.servedBytes += rateClass.bytesPerNs * elapsedNs
  }

  private admit(flow: Flow): void {
    const { classes } = this
    const limit = Math.min(flow.maxBytesPerNs, this.bytesPerNs)
    let at = 0
    while (at < classes.length && classes[at].maxBytesPerNs < limit * (1 - RELATIVE_ERROR)) at++
    if (at === classes.length || classes[at].maxBytesPerNs > limit * (1 + RELATIVE_ERROR))
      classes.splice(at, 0, new RateClass(limit))
    const rateClass = classes[at]
    const { flows } = rateClass
    flow.doneAtBytes = rateClass.servedBytes + flow.bytes
    let place = flows.push(flow) - 1
    for (; place > 0 && flows[place - 1].doneAtBytes > flow.doneAtBytes; place--)
      flows[place] = flows[place - 1]
    flows[place] = flow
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
    let largestShare = 0
    for (const rateClass of this.classes) {
      const { flows } = rateClass
      largestShare = rateClass.bytesPerNs = Math.min(rateClass.maxBytesPerNs, spareBytesPerNs / flowsLeft)
      spareBytesPerNs -= largestShare * flows.length
      flowsLeft -= flows.length
      const finishNs = Math.max(0, flows[0].doneAtBytes - rateClass.servedBytes) / largestShare
      if (finishNs < firstFinishNs) {
        firstFinishNs = finishNs
        this.firstToFinish = rateClass
      }
    }
    this.dividedAtNs = nowNs
    this.segmentNs =
      spareBytesPerNs <= this.bytesPerNs * RELATIVE_ERROR ? this.segmentBytes / largestShare : 0
    if (this.flowCount > 0) this.events.schedule(this, nowNs + firstFinishNs)
    this.onRate?.(nowNs, this.bytesPerNs - spareBytesPerNs)
    for (const { flow, rateClass } of this.watched) flow.onRate!(nowNs, rateClass.bytesPerNs)
  }
}
