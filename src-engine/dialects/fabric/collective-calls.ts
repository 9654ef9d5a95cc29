import { InputError, unknownName } from '../../errors'
import { Buffer } from '../../program/fabric/buffers'
import {
  ranksText,
  type Algorithm,
  type CollectiveWork,
  type Outcome,
} from '../../program/fabric/host-program'
import { ALL_TO_ALL } from './algorithms/all-to-all'
import { broadcastsFrom } from './algorithms/broadcast'
import { ALL_GATHER, ALL_REDUCE, REDUCE_SCATTER, type AlgorithmName } from './algorithms/gather-reduce'
import { combineBy, dispatchesBy, tokenMoves } from './algorithms/moe'
import { QueueBase } from './queue-base'
import type { TokenRouting } from './token-routing'

export interface CollectiveOptions<Name extends string = AlgorithmName> {
  /** The ranks that take part, in order. By default all. Every one of them must make the same call. */
  group?: readonly number[]
  /** A built-in algorithm, by default the first, or your own. */
  algorithm?: Name | Algorithm
  /** On the timeline. */
  name?: string
}

interface Collective extends Pick<CollectiveWork, 'reduces'> {
  title: string
  send: Buffer
  receive: Buffer
  algorithms: Record<string, Algorithm>
  outcome: Outcome
}

function requireLength(title: string, side: string, buffer: Buffer, length: number): void {
  if (buffer.length !== length)
    throw new InputError(`${title} needs a ${side} buffer of ${length} elements, not ${buffer.length}.`)
}

function blockLength(title: string, { length }: Buffer, parts: number): number {
  if (length % parts === 0) return length / parts
  throw new InputError(`${title} cannot cut ${length} elements into ${parts} equal blocks.`)
}

function forEachPair(
  ranks: number[],
  visit: (to: number, from: number, toAt: number, fromAt: number) => void,
): void {
  ranks.forEach((to, toAt) => ranks.forEach((from, fromAt) => visit(to, from, toAt, fromAt)))
}

/** The collectives of a queue. All reductions are sums. */
export class CollectiveCalls extends QueueBase {
  /** `receive` gets every rank's `send`, in the group's order. */
  allGather(send: Buffer, receive: Buffer, options: CollectiveOptions = {}): void {
    const [title, ranks, { length }] = ['AllGather', this.groupOf(options, send, receive), send]
    requireLength(title, 'receive', receive, length * ranks.length)
    const outcome: Outcome = (arrives) =>
      forEachPair(ranks, (to, from, _, fromAt) =>
        arrives(receive.on(to, fromAt * length, length), send.on(from)),
      )
    this.join({ title, send, receive, algorithms: ALL_GATHER, outcome }, ranks, options)
  }

  /** Each rank gets the sum of its own block of every `send`. */
  reduceScatter(send: Buffer, receive: Buffer, options: CollectiveOptions = {}): void {
    const [title, ranks] = ['ReduceScatter', this.groupOf(options, send, receive)]
    const length = blockLength(title, send, ranks.length)
    requireLength(title, 'receive', receive, length)
    const outcome: Outcome = (arrives) =>
      forEachPair(ranks, (to, from, toAt) => arrives(receive.on(to), send.on(from, toAt * length, length)))
    this.join({ title, send, receive, algorithms: REDUCE_SCATTER, outcome, reduces: true }, ranks, options)
  }

  /** Every rank gets the sum of all. `receive` may be `send`. */
  allReduce(send: Buffer, receive: Buffer, options: CollectiveOptions = {}): void {
    const [title, ranks] = ['AllReduce', this.groupOf(options, send, receive)]
    requireLength(title, 'receive', receive, send.length)
    const outcome: Outcome = (arrives) =>
      forEachPair(ranks, (to, from) => arrives(receive.on(to), send.on(from)))
    this.join({ title, send, receive, algorithms: ALL_REDUCE, outcome, reduces: true }, ranks, options)
  }

  /** Every rank gets the `send` of rank `root`. */
  broadcast(send: Buffer, receive: Buffer, root: number, options: CollectiveOptions = {}): void {
    const [title, ranks] = ['Broadcast', this.groupOf(options, send, receive)]
    requireLength(title, 'receive', receive, send.length)
    if (!ranks.includes(root))
      throw new InputError(`The root, rank ${root}, is not among ${ranksText(ranks)}.`)
    const outcome: Outcome = (arrives) => ranks.forEach((to) => arrives(receive.on(to), send.on(root)))
    this.join(
      { title, send, receive, algorithms: broadcastsFrom(root), outcome },
      ranks,
      options,
      ` from rank ${root}`,
    )
  }

  /** Block j of rank i's `send` becomes block i of rank j's `receive`. */
  allToAll(send: Buffer, receive: Buffer, options: CollectiveOptions = {}): void {
    const [title, ranks] = ['AlltoAll', this.groupOf(options, send, receive)]
    const length = blockLength(title, send, ranks.length)
    requireLength(title, 'receive', receive, send.length)
    const outcome: Outcome = (arrives) =>
      forEachPair(ranks, (to, from, toAt, fromAt) =>
        arrives(receive.on(to, fromAt * length, length), send.on(from, toAt * length, length)),
      )
    this.join({ title, send, receive, algorithms: ALL_TO_ALL, outcome }, ranks, options)
  }

  /** Each token of `send` goes to a row of `receive` on the rank of each of its experts. */
  dispatch(
    send: Buffer,
    receive: Buffer,
    routing: TokenRouting,
    options: CollectiveOptions<'unicast' | 'multiwrite'> = {},
  ): void {
    const [title, ranks] = ['Dispatch', this.groupOf(options, send, receive, routing)]
    const width = blockLength(title, send, routing.tokens)
    requireLength(title, 'receive', receive, routing.rows * width)
    const outcome: Outcome = (arrives) =>
      tokenMoves(routing, ranks, (home, token, _, rank, row) =>
        arrives(receive.on(rank, row * width, width), send.on(home, token * width, width)),
      )
    this.join({ title, send, receive, algorithms: dispatchesBy(routing), outcome }, ranks, options)
  }

  /** The way back: `receive` gets `topK` rows for each token, one from each of its experts. */
  combine(
    send: Buffer,
    receive: Buffer,
    routing: TokenRouting,
    options: CollectiveOptions<'unicast'> = {},
  ): void {
    const [title, ranks] = ['Combine', this.groupOf(options, send, receive, routing)]
    const width = blockLength(title, send, routing.rows)
    requireLength(title, 'receive', receive, routing.tokens * routing.topK * width)
    const outcome: Outcome = (arrives) =>
      tokenMoves(routing, ranks, (home, token, choice, rank, row) =>
        arrives(
          receive.on(home, (token * routing.topK + choice) * width, width),
          send.on(rank, row * width, width),
        ),
      )
    this.join({ title, send, receive, algorithms: { unicast: combineBy(outcome) }, outcome }, ranks, options)
  }

  /** Any other pattern of writes. The function of the first rank to join stands for all. */
  exchange(name: string, algorithm: Algorithm, options: Pick<CollectiveOptions, 'group'> = {}): void {
    if (typeof algorithm !== 'function') throw new InputError('exchange takes a name and a function.')
    this.enqueue({ name, terms: name, work: { kind: 'collective', ranks: this.ranksOf(options), algorithm } })
  }

  private ranksOf({ group }: Pick<CollectiveOptions, 'group'>): number[] {
    const ranks = this.feeder.ledger.groupOf(group)
    if (!ranks.includes(this.rank))
      throw new InputError(
        `Rank ${this.rank} calls a collective of ${ranksText(ranks)}, and is not one of them.`,
      )
    return ranks
  }

  private groupOf(
    options: Pick<CollectiveOptions, 'group'>,
    send: Buffer,
    receive: Buffer,
    routing?: TokenRouting,
  ): number[] {
    if (![send, receive].every((buffer) => buffer instanceof Buffer && buffer.allocation.side === 'rank'))
      throw new InputError("A collective takes two of the job's buffers on the ranks: send and receive.")
    const ranks = this.ranksOf(options)
    if (routing && routing.ranks !== ranks.length)
      throw new InputError(`The routing is for ${routing.ranks} ranks, and the group has ${ranks.length}.`)
    return ranks
  }

  private join(
    { title, algorithms, ...rest }: Collective,
    ranks: number[],
    options: CollectiveOptions<string>,
    detail = '',
  ): void {
    const { algorithm: choice = Object.keys(algorithms)[0], name = title } = options
    const isOwn = typeof choice === 'function'
    if (!isOwn && !Object.hasOwn(algorithms, choice))
      throw unknownName(`algorithm of ${title}`, choice, Object.keys(algorithms))
    const [from, to] = [rest.send, rest.receive].map(
      ({ allocation, offset, length }) => `${allocation.name}[${offset}:${offset + length}]`,
    )
    this.enqueue({
      name,
      terms: `${title}${detail} of ${from} into ${to} (${isOwn ? 'own algorithm' : choice})`,
      work: {
        kind: 'collective',
        ranks,
        algorithm: isOwn ? choice : algorithms[choice],
        builtIn: algorithms,
        ...rest,
      },
    })
  }
}
