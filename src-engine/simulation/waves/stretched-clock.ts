import type { TimeJump } from '../../run/jumping-clock'

/**
 * The time that a processor's skipped work would have taken. Its waves are in and out of their sampled windows at
 * different moments, so the time from one issue to the next counts as often as the instruction that was issued.
 */
export class StretchedClock {
  carriedNs = 0
  readonly jumps: TimeJump[] = []
  /** Iterations and blocks that the next jump stands for. */
  skipped = 0
  private weightedWaves = 0
  private pendingNs = 0
  private lastNs = 0
  private lastWeight = 1
  private lastOrdinal = 0
  private lastSite = 0

  onIssue(nowNs: number, weight: number, ordinal: number, site: number): void {
    this.pendingNs += (nowNs - this.lastNs) * (this.lastWeight - 1)
    this.lastNs = nowNs
    this.lastWeight = weight
    if (this.weightedWaves === 0 && this.pendingNs > 0) this.jump()
    this.lastOrdinal = ordinal
    if (weight > 1) this.lastSite = site
  }

  /** The timeline jumps only when no wave is inside a window, which keeps each window in one piece. */
  onWeightChange(from: number, to: number): void {
    this.weightedWaves += Number(to > 1) - Number(from > 1)
  }

  finish(endNs: number): void {
    this.onIssue(Math.max(endNs, this.lastNs), 1, this.lastOrdinal, 0)
  }

  /** Adds time to the last jump. */
  lengthen(ns: number): void {
    const last = this.jumps.at(-1)
    if (!last || ns <= 0) return
    last.jumpNs += ns
    this.carriedNs += ns
  }

  private jump(): void {
    this.jumps.push({
      atNs: this.lastNs,
      jumpNs: this.pendingNs,
      ordinal: this.lastOrdinal,
      skippedIterations: Math.max(1, Math.round(this.skipped)),
      site: this.lastSite,
    })
    this.carriedNs += this.pendingNs
    this.pendingNs = this.skipped = 0
  }
}
