import type { Region, Space } from '../../program/memory'
import { startOf, type Operation } from './operation'
import type { Sequencer, Step } from './sequencer'

/** Older accesses are merged, which can only add to the order. */
const REMEMBERED_ACCESSES = 16

interface Access {
  start: number
  end: number
  step: Step
}

/** Orders each operation behind those of other pipes that touch the same bytes, as a scoreboard would. */
export class Dependences {
  /** By space: each pipe's reads and then its writes, oldest first. */
  private readonly histories = new Map<Space, Access[][]>()

  constructor(private readonly sequencer: Sequencer) {}

  issue(operation: Operation): void {
    const step = this.sequencer.issue(operation)
    for (const region of operation.reads) this.touch(step, region, false)
    for (const region of operation.writes) this.touch(step, region, true)
  }

  private touch(step: Step, region: Region, isWrite: boolean): void {
    const { space, end } = region
    const start = startOf(region)
    let histories = this.histories.get(space)
    if (!histories) this.histories.set(space, (histories = this.sequencer.pipes.flatMap(() => [[], []])))
    const { pipe } = step.operation
    for (let at = 0; at < histories.length; at++) {
      if (at >> 1 === pipe || (!isWrite && at % 2 === 0) || histories[at].length === 0) continue
      const conflict = histories[at].findLast((access) => access.start < end && start < access.end)
      this.sequencer.follow(conflict?.step, step)
    }
    const own = histories[2 * pipe + Number(isWrite)]
    const covered = own.findIndex((access) => start <= access.start && access.end <= end)
    if (covered >= 0) own.splice(covered, 1)
    if (own.push({ start, end, step }) <= REMEMBERED_ACCESSES) return
    const oldest = own.shift()!
    own[0].start = Math.min(own[0].start, oldest.start)
    own[0].end = Math.max(own[0].end, oldest.end)
  }
}
