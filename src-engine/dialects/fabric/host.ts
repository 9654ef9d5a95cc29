import { InputError } from '../../errors'
import type { Buffer, Place } from '../../program/fabric/buffers'
import type { Lane, Operation, Work } from '../../program/fabric/host-program'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { Launchables } from './launchables'
import type { Ledger } from './ledger'
import { durationOf, Queue } from './queue'
import { Event, MARK, type Feeder } from './queue-base'

export interface QueueOptions {
  /** By default the host's own. */
  rank?: number
  /** Among kernels that wait for the same cores, the lowest number goes first. */
  priority?: number
}

/** One host thread. Its calls take their launch time and return; only the waits hold it. */
export class Host {
  private readonly lane: Lane
  private readonly queues = new Map<string, Queue>()
  private readonly feeder: Feeder
  private tail?: Operation

  constructor(
    private readonly ledger: Ledger,
    private readonly launchables: Launchables,
    readonly rank: number,
  ) {
    this.lane = ledger.addLane({ rank, name: 'host', isHost: true, priority: 0 })
    this.feeder = { ledger, launch: ({ name }, cost) => this.add(`launch ${name}`, { kind: 'launch', cost }) }
  }

  /** The queue of this name, which is made on first use. */
  queue(name = 'queue', { rank = this.rank, priority = 0 }: QueueOptions = {}): Queue {
    const key = `${this.ledger.rankOf(rank)} ${name}`
    if (!this.queues.has(key)) {
      const lane = this.ledger.addLane({ rank, name: String(name), isHost: false, priority })
      this.queues.set(key, new Queue(this.feeder, lane, this.launchables, this.rank))
    }
    return this.queues.get(key)!
  }

  event(name = 'event'): Event {
    return new Event(name)
  }

  /** Holds the host until these queues and events are done; with none, all of its queues. */
  synchronize(...targets: (Queue | Event)[]): void {
    const awaited = (targets.length > 0 ? targets : [...this.queues.values()]).map((target) => {
      if (target instanceof Event ? target.captured : target.isCapturing)
        throw new InputError('The host cannot wait for work that is being captured, since it does not run.')
      return target instanceof Event ? target.operation : target.tail
    })
    this.add(
      'queues',
      MARK,
      awaited.filter((operation) => operation !== undefined),
    )
  }

  /** A copy that holds the host until it is done. */
  copy(from: Buffer | Place, to: Buffer | Place): void {
    const queue = this.queue('blocking copies')
    queue.copy(from, to)
    this.synchronize(queue)
  }

  /** The host's own computing. */
  work(name: string, ns: number): void {
    this.add(name, { kind: 'busy', ns: durationOf(ns) })
  }

  /** Puts the time between two events in the run's summary. Of several with one name, the longest stands. */
  time(name: string, { operation: from }: Event, { operation: to }: Event): void {
    if (!from || !to) throw new InputError(`Record both events of "${name}" first, outside any capture.`)
    this.ledger.timers.push({ name, from, to })
  }

  /** Called when its function has returned. */
  close(): void {
    const open = [...this.queues.values()].find(({ isCapturing }) => isCapturing)
    if (open) throw new InputError(`The capture of ${open.lane.name} on rank ${open.rank} never ends.`)
  }

  private add(name: string, work: Work, awaited?: Operation[]): Operation {
    const item = { name, work, site: kernelRuntime.site }
    return (this.tail = this.ledger.add(item, this.lane, [this.tail], awaited))
  }
}
