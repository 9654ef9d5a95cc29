import { InputError, unknownName } from '../../errors'
import type { Dtype } from '../../program/dtypes'
import { DISPATCHER, type Channel } from '../../program/instruction'
import { CoreBase, wholeNumber } from './core-base'
import { TQue, type HardEvent } from './queue'

export type PipeName = 'S' | 'V' | 'M' | 'MTE1' | 'MTE2' | 'MTE3' | 'FIX'
export type EventName = `${PipeName}_${PipeName}`

/** Each position's memory, and the pipes that fill and drain it. L0C drains through whichever pipe the chip has. */
const QUEUE_POSITIONS = {
  VECIN: ['UB', 'MTE2', 'V'],
  VECOUT: ['UB', 'V', 'MTE3'],
  VECIN_VECOUT: ['UB', 'MTE2', 'MTE3'],
  A1: ['L1', 'MTE2', 'MTE1'],
  B1: ['L1', 'MTE2', 'MTE1'],
  A2: ['L0A', 'MTE1', 'M'],
  B2: ['L0B', 'MTE1', 'M'],
  CO1: ['L0C', 'M', 'FIX'],
} as const
export type QueuePosition = keyof typeof QUEUE_POSITIONS

/** 0: all cores of this kind. 1: the vector cores of one block. 2: a block's cube core and its vector cores. */
export type CrossCoreMode = 0 | 1 | 2
const CROSS_CORE_FLAG_IDS = 16
const ALL_PIPES = -1

/** Flags, barriers, queues and signals between cores. */
export class SyncCalls extends CoreBase {
  private readonly events = new Map<string, HardEvent[]>()
  private readonly queueEvents = new Set<HardEvent>()
  private readonly libraryEvents = new Map<EventName, HardEvent>()
  private readonly queues: TQue[] = []
  private readonly channels = new Map<string, Channel>()

  /** Raises a flag on the first pipe of `event`, such as `MTE2_V`, once that pipe's earlier work has landed. */
  SetFlag(event: EventName, eventId = 0): void {
    const { from, flag, name } = this.ownEvent(event, eventId)
    this.emitter.set(from, flag, name)
  }

  /** Holds the second pipe of `event` until the matching SetFlag. */
  WaitFlag(event: EventName, eventId = 0): void {
    const { to, flag, name } = this.ownEvent(event, eventId)
    this.emitter.wait(to, flag, name)
  }

  /** `ALL` stops dispatch until every pipe has drained. */
  PipeBarrier(pipe: PipeName | 'ALL'): void {
    if (pipe === 'ALL') this.emitter.barrier(DISPATCHER, ALL_PIPES, 'PipeBarrier ALL')
    else this.emitter.barrier(this.pipeIndex(pipe), 0, 'PipeBarrier')
  }

  /** `depth` buffers of `length` elements each. It takes its event ids from the highest down. */
  TQue(position: QueuePosition, depth: number, dtype: Dtype, length: number): TQue {
    if (!Object.hasOwn(QUEUE_POSITIONS, position))
      throw unknownName('queue position', position, Object.keys(QUEUE_POSITIONS))
    const [memory, producer, drain] = QUEUE_POSITIONS[position]
    const consumer = drain === 'FIX' && !this.kind.pipes.includes(drain) ? 'V' : drain
    const slots = Array.from(
      { length: wholeNumber(depth, 'The depth of a queue', 1, this.target.figures.eventIds) },
      () => ({
        tensor: this.TBuf(memory, dtype, length),
        filled: this.takeEvent(`${producer}_${consumer}`),
        emptied: this.takeEvent(`${consumer}_${producer}`),
        state: 'unused' as const,
      }),
    )
    this.queues.push(new TQue(this.emitter, slots))
    return this.queues.at(-1)!
  }

  /** Signals other cores once `pipe` has finished its earlier work. */
  CrossCoreSetFlag(mode: CrossCoreMode, pipe: PipeName, flagId: number): void {
    this.emitter.arrive(this.pipeIndex(pipe), this.flagChannel(mode, flagId, this.placement.role))
  }

  /** Stops dispatch until every core on the other side has set the flag. */
  CrossCoreWaitFlag(mode: CrossCoreMode, flagId: number): void {
    const { role } = this.placement
    const otherRole = role === 'cube' ? 'vector' : 'cube'
    this.emitter.await(this.flagChannel(mode, flagId, mode === 2 ? otherRole : role))
  }

  /** Drains this core, then waits for every core of the launch to do the same. */
  SyncAll(): void {
    const cores = this.placement.cubes + this.placement.vectors
    const channel = this.channel('SyncAll', 'chip', cores, cores)
    this.PipeBarrier('ALL')
    this.emitter.arrive(DISPATCHER, channel)
    this.emitter.await(channel)
  }

  /** Drains this core and gives up all buffers and queues, so that the next phase can lay out memory afresh. */
  ResetBuffers(): void {
    this.closeQueues()
    this.PipeBarrier('ALL')
    this.queues.length = 0
    this.queueEvents.clear()
    this.libraryEvents.clear()
    this.usedBytes.clear()
  }

  /** The end of the kernel calls this. */
  closeQueues(): void {
    for (const queue of this.queues) queue.close()
  }

  /** For library routines: a set and its wait, on an event id that the kernel cannot be using. */
  protected handOver(pair: EventName): void {
    if (!this.libraryEvents.has(pair)) this.libraryEvents.set(pair, this.takeEvent(pair))
    const { from, to, flag, name } = this.libraryEvents.get(pair)!
    this.emitter.set(from, flag, name)
    this.emitter.wait(to, flag, name)
  }

  private flagChannel(mode: CrossCoreMode, flagId: number, sender: 'cube' | 'vector'): Channel {
    wholeNumber(mode, 'A cross-core mode', 0, 2)
    wholeNumber(flagId, 'A cross-core flag id', 0, CROSS_CORE_FLAG_IDS - 1)
    const { cubes, vectors } = this.placement
    const [senders, others] = sender === 'cube' ? [cubes, vectors] : [vectors, cubes]
    if (mode === 2 && senders * others === 0)
      throw new InputError('Cross-core mode 2 needs a kernel with both a cube and a vector body.')
    return this.channel(
      `${sender} flag ${flagId} (mode ${mode})`,
      mode === 0 ? 'chip' : 'block',
      senders,
      mode === 2 ? others : senders,
    )
  }

  private channel(name: string, scope: Channel['scope'], senders: number, receivers: number): Channel {
    if (!this.channels.has(name))
      this.channels.set(name, {
        name,
        scope,
        senders,
        receivers,
        latencyNs: this.target.figures.crossCoreLatencyNs,
      })
    return this.channels.get(name)!
  }

  private eventsOf(pair: string): HardEvent[] {
    let events = this.events.get(pair)
    if (!events) {
      const pipes = String(pair).split('_')
      if (pipes.length !== 2 || pipes[0] === pipes[1])
        throw new InputError(`An event names two different pipes, as in MTE2_V, not "${pair}".`)
      const [from, to] = pipes.map((pipe) => this.pipeIndex(pipe))
      const { eventIds } = this.target.figures
      const firstFlag = this.events.size * eventIds
      events = Array.from({ length: eventIds }, (_, id) => ({
        from,
        to,
        flag: firstFlag + id,
        name: `${pair} #${id}`,
      }))
      this.events.set(pair, events)
    }
    return events
  }

  private ownEvent(pair: string, eventId: number): HardEvent {
    const events = this.eventsOf(pair)
    const event = events[wholeNumber(eventId, 'An event id', 0, events.length - 1)]
    if (this.queueEvents.has(event))
      throw new InputError(`Flag ${event.name} belongs to a TQue or a library routine. Use a lower event id.`)
    return event
  }

  private takeEvent(pair: string): HardEvent {
    const event = this.eventsOf(pair).findLast((candidate) => !this.queueEvents.has(candidate))
    if (!event)
      throw new InputError(
        `The queues need more ${pair} flags than the limit of ${this.target.figures.eventIds}.`,
      )
    this.queueEvents.add(event)
    return event
  }
}
