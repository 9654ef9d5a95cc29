import type { Effects } from '../program/effects'
import type { Work } from '../program/instruction'
import { Meetings } from '../program/meetings'
import type { QueuedProgram } from '../program/program'
import type { Recorder } from '../run/recorder'
import type { Cache } from './cache'
import { EventQueue } from './event-queue'
import { MemorySystem } from './memory-system'

/** What the cores of one simulation share. */
export class World {
  readonly events = new EventQueue()
  readonly meetings: Meetings
  readonly memory: MemorySystem
  readonly penaltiesPaid = new Set<string>()

  constructor(
    readonly program: QueuedProgram,
    readonly effects: Effects,
    readonly cache: Cache | undefined,
    readonly recorder: Recorder | undefined,
  ) {
    this.meetings = new Meetings(program.blocks)
    this.memory = new MemorySystem(
      program.chip,
      program.blocks,
      this.events,
      effects.has('segments'),
      cache,
      recorder,
    )
  }

  penaltyNs({ penalty, penaltyNs }: Work): number {
    if (!this.effects.has(penalty)) return 0
    this.penaltiesPaid.add(penalty)
    return penaltyNs
  }
}
