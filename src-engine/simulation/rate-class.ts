export type RateListener = (timeNs: number, bytesPerNs: number) => void

/** Data crossing one link. A flow is on at most one link at a time. */
export interface Flow {
  bytes: number
  /** What the flow's own port allows. */
  maxBytesPerNs: number
  onRate: RateListener | undefined
  onCrossed(nowNs: number): void
}

/** Flows with the same limit always get the same rate, so one count of served bytes stands for them all. */
export class RateClass {
  maxBytesPerNs = 0
  bytesPerNs = 0
  servedBytes = 0
  count = 0
  /** The class with the next higher limit. */
  next: RateClass | undefined = undefined
  /** A binary heap of the served count at which each flow is done, and beside it the flow's seat. */
  private doneAtBytes = new Float64Array(16)
  private seats = new Int32Array(16)
  /** Flows stay in their seats, so that the heap moves only numbers. Free seats follow the heap in `seats`. */
  private readonly seated: Flow[] = []

  get firstDoneAtBytes(): number {
    return this.doneAtBytes[0]
  }

  add(flow: Flow): void {
    if (this.count === this.seats.length) this.grow()
    const { doneAtBytes, seats } = this
    const key = this.servedBytes + flow.bytes
    let at = this.count++
    const seat = at < this.seated.length ? seats[at] : at
    this.seated[seat] = flow
    for (
      let parent = (at - 1) >> 1;
      at > 0 && doneAtBytes[parent] > key;
      at = parent, parent = (at - 1) >> 1
    ) {
      doneAtBytes[at] = doneAtBytes[parent]
      seats[at] = seats[parent]
    }
    doneAtBytes[at] = key
    seats[at] = seat
  }

  takeFirst(): Flow {
    const { doneAtBytes, seats } = this
    const firstSeat = seats[0]
    const count = --this.count
    const key = doneAtBytes[count]
    let at = 0
    for (let child = 1; child < count; child = 2 * at + 1) {
      if (child + 1 < count && doneAtBytes[child + 1] < doneAtBytes[child]) child++
      if (doneAtBytes[child] >= key) break
      doneAtBytes[at] = doneAtBytes[child]
      seats[at] = seats[child]
      at = child
    }
    doneAtBytes[at] = key
    seats[at] = seats[count]
    seats[count] = firstSeat
    return this.seated[firstSeat]
  }

  private grow(): void {
    const { doneAtBytes, seats } = this
    this.doneAtBytes = new Float64Array(2 * seats.length)
    this.seats = new Int32Array(2 * seats.length)
    this.doneAtBytes.set(doneAtBytes)
    this.seats.set(seats)
  }
}
