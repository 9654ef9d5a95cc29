import { upperBound } from './columns'
import type { Site } from './steps'

/** Time that a core's clock jumps over, at a moment of its simulated time. */
export interface TimeJump {
  atNs: number
  jumpNs: number
  /** Instructions up to this one in the core's stream come before the jump. */
  ordinal: number
  /** 0 where the jump is time spent waiting for other cores that skipped. */
  skippedIterations: number
  site: Site
}

/** Maps one core's simulated time to real time. */
export class JumpingClock {
  readonly totalNs: number
  private readonly ordinals: number[]

  /** Entry i is the sum of the first i jumps. */
  private readonly offsetsNs = [0]

  constructor(readonly jumps: TimeJump[]) {
    this.ordinals = jumps.map(({ ordinal }) => ordinal)

    for (const { jumpNs } of jumps) this.offsetsNs.push(this.offsetsNs.at(-1)! + jumpNs)
    this.totalNs = this.offsetsNs.at(-1)!
  }

  offsetAfterNs(ordinal: number): number {
    return this.offsetsNs[upperBound(this.ordinals, ordinal)]
  }

  meetingJumpNs(ordinal: number): number {
    let at = upperBound(this.ordinals, ordinal) - 1
    while (this.jumps[at]?.ordinal === ordinal && this.jumps[at].skippedIterations > 0) at--
    return this.jumps[at]?.ordinal === ordinal ? this.jumps[at].jumpNs : 0
  }
}
