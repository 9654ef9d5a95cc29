import type { Channel } from './instruction'

/** The k-th use of a channel. */
export interface Round {
  sendersLeft: number
  receiversLeft: number
  /** When the last sender arrived, without and with its carried time. */
  timeNs: number
  carriedTimeNs: number
  /** Whatever the last sender gave to stand for itself. */
  sender: number
  /** Called once every sender has arrived. */
  listeners: (() => void)[]
}

/** Pairs each core's k-th await on a channel with the k-th arrival of every sender. */
export class Meetings {
  private readonly channels = new Map<
    string,
    { rounds: Map<number, Round>; arrivals: number[]; awaits: number[] }
  >()

  constructor(private readonly blocks: number) {}

  arrive(
    channel: Channel,
    core: number,
    block: number,
    timeNs: number,
    carriedNs: number,
    sender: number,
  ): Round {
    const round = this.nextRound(channel, core, block, 'arrivals')
    if (timeNs >= round.timeNs) round.sender = sender
    round.timeNs = Math.max(round.timeNs, timeNs)
    round.carriedTimeNs = Math.max(round.carriedTimeNs, timeNs + carriedNs)
    if (--round.sendersLeft === 0) for (const listener of round.listeners) listener()
    return round
  }

  /** The round that this await belongs to. It is complete when `sendersLeft` is 0. */
  join(channel: Channel, core: number, block: number): Round {
    return this.nextRound(channel, core, block, 'awaits')
  }

  private nextRound(channel: Channel, core: number, block: number, side: 'arrivals' | 'awaits'): Round {
    const isChipWide = channel.scope === 'chip'
    const key = isChipWide ? channel.name : `${block} ${channel.name}`
    let state = this.channels.get(key)
    if (!state) this.channels.set(key, (state = { rounds: new Map(), arrivals: [], awaits: [] }))
    const index = state[side][core] ?? 0
    state[side][core] = index + 1
    const blocks = isChipWide ? this.blocks : 1
    const round = state.rounds.get(index) ?? {
      sendersLeft: channel.senders * blocks,
      receiversLeft: channel.receivers * blocks,
      timeNs: 0,
      carriedTimeNs: 0,
      sender: -1,
      listeners: [],
    }
    if (side === 'awaits') round.receiversLeft--
    const isSpent = round.receiversLeft === 0 && round.sendersLeft === (side === 'arrivals' ? 1 : 0)
    if (isSpent) state.rounds.delete(index)
    else state.rounds.set(index, round)
    return round
  }
}
