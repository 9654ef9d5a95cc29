import { cycleNsOf } from '../../chips/schema'
import type { Effects } from '../../program/effects'
import type { ScoreboardProgram } from '../../program/scoreboard/program'
import type { Recorder } from '../../run/recorder'
import type { LinkUsage } from '../../run/usage'
import { EventQueue } from '../event-queue'
import { SharedLink } from '../shared-link'

/** What the blocks of one simulation share. Its event queue and links count in cycles. */
export class Cluster {
  readonly events = new EventQueue()
  readonly cycleNs: number
  readonly links: SharedLink[]
  readonly linkUsage: LinkUsage[]
  /** The effects that have delayed something. */
  readonly felt = new Set<string>()
  /** Over all blocks: how long matrix units waited for loads. */
  operandStallCycles = 0

  constructor(
    readonly program: ScoreboardProgram,
    readonly effects: Effects,
    readonly recorder: Recorder | undefined,
  ) {
    const cycleNs = (this.cycleNs = cycleNsOf(program.chip))
    const links = Object.entries(program.chip.links)
    this.linkUsage = links.map(([name, { bytesPerNs }]) => ({ name, peakBytesPerNs: bytesPerNs, bytes: 0 }))
    this.links = links.map(([name, { bytesPerNs }]) => {
      const report = recorder?.addLinkCounter(name)
      const onRate =
        report && ((cycle: number, rate: number): void => report(cycle * cycleNs, rate / cycleNs))
      return new SharedLink(this.events, bytesPerNs * cycleNs, 0, onRate)
    })
  }
}
