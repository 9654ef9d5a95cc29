import { Kind, type Instruction, type Work } from '../program/instruction'
import { CauseCode, type Recorded } from '../run/recorder'
import { NO_SLICE, SliceFlag, type SliceIndex } from '../run/timeline'
import type { Core } from './core'
import { PipeTally } from './pipe-tally'

/**
 * What the dispatcher and the pipes have in common: a clock, and the instructions that need no other core.
 * The clock runs ahead of the event queue as far as times are known, so only shared links cost events.
 */
export class Lane {
  /** When it can start its next instruction, the slice that decides that, and how. */
  freeNs: number
  freedBy: SliceIndex = NO_SLICE
  freeCause = CauseCode.launch
  /** When the results of all its work are in place, and the slice that decides that. */
  landedNs: number
  landedBy: SliceIndex = NO_SLICE
  readonly tally = new PipeTally()

  constructor(
    protected readonly core: Core,
    readonly index: number,
  ) {
    this.freeNs = this.landedNs = core.startNs
  }

  /** Moves the clock on to a later time. */
  protected holdUntil(timeNs: number, by: SliceIndex, cause: number): void {
    this.freeNs = timeNs
    this.freedBy = by
    this.freeCause = cause
    if (timeNs >= this.landedNs) {
      this.landedNs = timeNs
      this.landedBy = by
    }
  }

  /** Records a wait, unless the time has passed already. */
  protected waitUntil(
    timeNs: number,
    what: Recorded,
    ordinal: number,
    cause: number,
    enabler: SliceIndex,
  ): void {
    const waitNs = timeNs - this.freeNs
    if (waitNs <= 0) return
    this.tally.waitNs[cause] += waitNs * what.scope.weight
    const { recorder } = this.core
    const slice = recorder
      ? recorder.add(this.index, what, ordinal, this.freeNs, waitNs, cause, enabler, SliceFlag.wait)
      : NO_SLICE
    this.holdUntil(timeNs, slice, cause)
  }

  protected workNsOf(work: Work): number {
    return work.penaltyNs > 0 ? work.workNs + this.core.world.penaltyNs(work) : work.workNs
  }

  protected recordWork(instruction: Instruction, ordinal: number, durationNs: number): SliceIndex {
    const { recorder } = this.core
    return recorder
      ? recorder.add(this.index, instruction, ordinal, this.freeNs, durationNs, this.freeCause, this.freedBy)
      : NO_SLICE
  }

  protected endWork(instruction: Instruction, slice: SliceIndex, endNs: number, addedLatencyNs = 0): void {
    const work = instruction.work!
    this.tally.addWork(work, endNs - this.freeNs, instruction.scope.weight)
    this.holdUntil(endNs, slice, CauseCode.pipe)
    const landsNs = endNs + work.latencyNs + addedLatencyNs
    if (landsNs > this.landedNs) {
      this.landedNs = landsNs
      this.landedBy = slice
    }
  }

  /** Carries out private work, a set, a wait or an arrival. False means that the flag is not set yet. */
  protected perform(instruction: Instruction, ordinal: number): boolean {
    const { core } = this
    switch (instruction.kind) {
      case Kind.work: {
        const work = instruction.work!
        const durationNs = work.initNs + this.workNsOf(work)
        this.endWork(instruction, this.recordWork(instruction, ordinal, durationNs), this.freeNs + durationNs)
        return true
      }
      case Kind.set: {
        const flag = core.flag(instruction.flag)
        flag.add(this.landedNs + core.flagLatencyNs, this.landedBy)
        core.runnable |= flag.waiters
        flag.waiters = 0
        return true
      }
      case Kind.wait: {
        const flag = core.flag(instruction.flag)
        if (flag.count === 0) {
          flag.waiters |= 1 << this.index
          return false
        }
        this.waitUntil(flag.oldestNs, instruction, ordinal, CauseCode.flag, flag.oldestSetter)
        flag.takeOldest()
        return true
      }
      case Kind.arrive:
        core.arrive(instruction, this.landedNs, this.landedBy)
        return true
      default:
        this.waitUntil(this.landedNs, instruction, ordinal, CauseCode.barrier, this.landedBy)
        return true
    }
  }
}
