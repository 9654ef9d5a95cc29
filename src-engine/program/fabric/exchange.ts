import { InputError } from '../../errors'
import { Buffer, type Place } from './buffers'
import type { CollectiveWork } from './host-program'
import type { FlowIndex } from './plan'
import type { PlanWriter } from './plan-writer'

export type After = FlowIndex | readonly FlowIndex[] | undefined

export interface WriteOptions {
  /** The writes that must have arrived first. Without any, it starts with the collective. */
  after?: After
  /** The first relay. It may be any rank of the topology. */
  via?: number
  /** Add to what the destination holds. */
  add?: boolean
}

const NONE: readonly FlowIndex[] = []
const listOf = (after: After): readonly FlowIndex[] => (typeof after === 'number' ? [after] : (after ?? NONE))

/** What an algorithm is written with. It names the writes of all ranks, in any order. */
export class Exchange {
  /** The group. A rank's position in it picks its block of a buffer. */
  readonly ranks: readonly number[]

  constructor(
    private readonly work: CollectiveWork,
    private readonly writer: PlanWriter,
  ) {
    this.ranks = work.ranks
  }

  get send(): Buffer {
    return this.bufferOf('send')
  }

  get receive(): Buffer {
    return this.bufferOf('receive')
  }

  serverOf(rank: number): number {
    return this.writer.topology.serverOf(rank)
  }

  /** Working memory on every rank, of the type of `like`. */
  scratch(length: number, like = this.send): Buffer {
    return new Buffer({
      name: 'scratch',
      dtype: like.allocation.dtype,
      length,
      side: 'rank',
      role: 'workspace',
    })
  }

  /** Within one rank it takes no time. */
  write(from: Place, to: Place, { after, via, add = false }: WriteOptions = {}): FlowIndex {
    this.check(from, to, via)
    return this.writer.write(from, to, listOf(after), via, add)
  }

  /** One write with many destinations. Each link on the way carries it once. */
  multiWrite(from: Place, to: readonly Place[], { after, via, add = false }: WriteOptions = {}): FlowIndex {
    if (!(to?.length > 0)) throw new InputError('multiWrite takes a list of at least one destination.')
    for (const place of to) this.check(from, place, via)
    return this.writer.multiWrite(from, to, listOf(after), via, add)
  }

  /** The writes in `body` that share their source rank and their first target follow each other as one flow. */
  stream(body: () => void, after?: After): FlowIndex[] {
    return this.writer.stream(body, listOf(after))
  }

  /** The rate of the slowest link on the way, under the effects of this run. */
  bytesPerNs(from: number, to: number): number {
    const { routes, costs } = this.writer
    const { channels } = routes.between(this.rankOf(from), this.rankOf(to))
    return Math.min(...channels.map((channel) => costs.capacityPerNs[channel]))
  }

  /** What a relay spends to make so many copies of a write, under the effects of this run. */
  relayNs(bytes: number, copies: number): number {
    return this.writer.costs.relayNs(bytes, copies)
  }

  private bufferOf(side: 'send' | 'receive'): Buffer {
    const buffer = this.work[side]
    if (!buffer) throw new InputError(`This exchange has no ${side} buffer. Use the job's buffers by name.`)
    return buffer
  }

  private rankOf(rank: number): number {
    const { id, ranks } = this.writer.topology
    if (Number.isInteger(rank) && rank >= 0 && rank < ranks) return rank
    throw new InputError(`There is no rank ${rank}: ${id} has ranks 0 to ${ranks - 1}.`)
  }

  private check(from: Place, to: Place, via = 0): void {
    if (from?.rank === undefined || to?.rank === undefined)
      throw new InputError('A write goes from one place to another, such as buffer.on(rank, offset, length).')
    this.rankOf(from.rank)
    this.rankOf(to.rank)
    this.rankOf(via)
    if (from.allocation.side !== 'rank' || to.allocation.side !== 'rank')
      throw new InputError("A write cannot reach a host's buffer. Use a queue's copy.")
    requireSameSize(from, to)
  }
}

export function requireSameSize(from: Place, to: Place): void {
  if (from.length === to.length && from.allocation.dtype === to.allocation.dtype) return
  const [source, target] = [from, to].map(
    ({ allocation: { name, dtype }, length }) => `${length} ${dtype} elements of ${name}`,
  )
  throw new InputError(`${source} do not match ${target}.`)
}
