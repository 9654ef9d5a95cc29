export type RateListener = (timeNs: number, bytesPerNs: number) => void

/** Data crossing one link. A flow is on at most one link at a time. */
export interface Flow {
  bytes: number
  /** What the flow's own port allows. */
  maxBytesPerNs: number
  onRate: RateListener | undefined
  onCrossed(nowNs: number): void
  /** These three are the link's to use. It chains flows through them, so that it allocates nothing. */
  doneAtBytes: number
  earlier: Flow | undefined
  later: Flow | undefined
}

/** Flows with the same limit always get the same rate, so one count of served bytes stands for them all. */
export class RateClass {
  maxBytesPerNs = 0
  bytesPerNs = 0
  servedBytes = 0
  count = 0
  /** The first and the last to finish. */
  first: Flow | undefined = undefined
  last: Flow | undefined = undefined
  /** The class with the next higher limit. */
  next: RateClass | undefined = undefined

  add(flow: Flow): void {
    flow.doneAtBytes = this.servedBytes + flow.bytes
    let earlier = this.last
    while (earlier && earlier.doneAtBytes > flow.doneAtBytes) earlier = earlier.earlier
    const later = earlier ? earlier.later : this.first
    flow.earlier = earlier
    flow.later = later
    if (earlier) earlier.later = flow
    else this.first = flow
    if (later) later.earlier = flow
    else this.last = flow
    this.count++
  }

  takeFirst(): Flow {
    const flow = this.first!
    this.first = flow.later
    if (this.first) this.first.earlier = undefined
    else this.last = undefined
    this.count--
    return flow
  }
}

