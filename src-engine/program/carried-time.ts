import type { TimeJump } from '../run/jumping-clock'
import type { Instruction, SampleWindow } from './instruction'

/** A mark on its way through a core's pipes. It is passed once all work before it has landed. */
export interface PendingMark {
  instruction: Instruction
  ordinal: number
  pipesLeft: number
  timeNs: number
  /** For an await: when the core was ready, and when its partners were, their carried time included. */
  meeting?: { readyNs: number; partnersNs: number }
}

/** The time that one core's skipped iterations would have taken, carried forward from its measured windows. */
export class CarriedTime {
  totalNs = 0
  hasWaitedForOthers = false
  readonly jumps: TimeJump[] = []
  /** By the depth of the loop that skipped it. */
  private readonly byDepthNs: number[] = []
  private readonly openedAtNs: number[] = []
  private readonly pending: PendingMark[] = []

  constructor(private readonly onWindowClosed?: (window: SampleWindow) => void) {}

  /** The part that was carried by loops inside `depth`. Loops around it are carried by each partner for itself. */
  insideNs(depth: number): number {
    let totalNs = 0
    for (let at = depth; at < this.byDepthNs.length; at++) totalNs += this.byDepthNs[at] ?? 0
    return totalNs
  }

  /** For a core that has ended. */
  scaleTo(totalNs: number): void {
    for (const jump of this.jumps) jump.jumpNs *= totalNs / this.totalNs
    this.totalNs = totalNs
  }

  add(mark: PendingMark): void {
    this.pending.push(mark)
    this.settle()
  }

  /** A pipe has finished all that came before the oldest mark it holds. */
  pass(mark: PendingMark, landedNs: number): void {
    mark.timeNs = Math.max(mark.timeNs, landedNs)
    mark.pipesLeft--
    this.settle()
  }

  private settle(): void {
    while (this.pending[0]?.pipesLeft === 0) {
      const { instruction, ordinal, timeNs, meeting } = this.pending.shift()!
      const {
        window,
        scope: { depth },
        site,
      } = instruction
      let jumpNs = 0
      if (meeting) {
        const insideNs = this.insideNs(depth)
        jumpNs = Math.max(meeting.readyNs + insideNs, meeting.partnersNs) - timeNs - insideNs
      } else if (!window) {
        this.openedAtNs[depth] = timeNs + this.totalNs
      } else {
        jumpNs = (timeNs + this.totalNs - this.openedAtNs[depth]) * window.repeats
        this.onWindowClosed?.(window)
      }
      if (Math.abs(jumpNs) < 1e-6) continue
      if (meeting) this.hasWaitedForOthers = true
      this.byDepthNs[depth] = (this.byDepthNs[depth] ?? 0) + jumpNs
      this.totalNs += jumpNs
      this.jumps.push({
        atNs: timeNs,
        jumpNs,
        ordinal,
        skippedIterations: window?.skippedIterations ?? 0,
        site,
      })
    }
  }
}
