/** A transfer on the bus, with its data left as of the last change. */
export interface BusTransfer {
  leftBytes: number
  maxBytesPerNs: number
  bytesPerNs: number
  endNs: number
  onRate?: (timeNs: number, bytesPerNs: number) => void
  onEnd(nowNs: number): void
}

/** The representative block's part of a link. Every start and end gives each transfer a new share and a new end. */
export class Bus {
  /** Lowest limit first, so that one pass divides the bus. */
  private transfers: BusTransfer[] = []
  private changedNs = 0
  nextEndNs = Infinity

  constructor(
    private readonly bytesPerNs: number,
    private readonly onRate?: (timeNs: number, bytesPerNs: number) => void,
  ) {}

  start(transfer: BusTransfer, nowNs: number): void {
    this.transfers.push(transfer)
    if (this.transfers.length > 1) this.transfers.sort((a, b) => a.maxBytesPerNs - b.maxBytesPerNs)
    this.update(nowNs)
  }

  endNext(): void {
    const nowNs = this.nextEndNs
    const [ended] = this.transfers.splice(
      this.transfers.findIndex(({ endNs }) => endNs === nowNs),
      1,
    )
    ended.onRate?.(nowNs, 0)
    this.update(nowNs)
    ended.onEnd(nowNs)
  }

  private update(nowNs: number): void {
    let spareBytesPerNs = this.bytesPerNs
    let unserved = this.transfers.length
    this.nextEndNs = Infinity
    for (const transfer of this.transfers) {
      transfer.leftBytes = Math.max(0, transfer.leftBytes - transfer.bytesPerNs * (nowNs - this.changedNs))
      transfer.bytesPerNs = Math.min(transfer.maxBytesPerNs, spareBytesPerNs / unserved--)
      spareBytesPerNs -= transfer.bytesPerNs
      transfer.endNs = nowNs + transfer.leftBytes / transfer.bytesPerNs
      this.nextEndNs = Math.min(this.nextEndNs, transfer.endNs)
      transfer.onRate?.(nowNs, transfer.bytesPerNs)
    }
    this.changedNs = nowNs
    this.onRate?.(nowNs, this.bytesPerNs - spareBytesPerNs)
  }
}
