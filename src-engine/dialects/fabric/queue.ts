import { InputError, unknownName } from '../../errors'
import { Buffer, bytesOf, type Place } from '../../program/fabric/buffers'
import { requireSameSize } from '../../program/fabric/exchange'
import type { Lane } from '../../program/fabric/host-program'
import type { Kernel } from '../../program/kernel'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { Params } from '../../program/params'
import { CollectiveCalls } from './collective-calls'
import type { Launchables } from './launchables'
import type { Feeder } from './queue-base'

export interface LaunchOptions {
  /** On the timeline. */
  name?: string
  variant?: string
  params?: Params
  /** The buffers that stand for the kernel's tensors under --check, by the tensors' names. */
  args?: Record<string, Buffer>
}

export function durationOf(ns: number): number {
  if (Number.isFinite(ns) && ns >= 0) return ns
  throw new InputError(`A duration is a number of nanoseconds from 0, not ${ns}.`)
}

/** Runs its work in order, beside the other queues and without holding the host. */
export class Queue extends CollectiveCalls {
  constructor(
    feeder: Feeder,
    lane: Lane,
    private readonly launchables: Launchables,
    /** The host whose memory a host buffer means. */
    private readonly hostRank: number,
  ) {
    super(feeder, lane)
  }

  /** A kernel of any dialect, as imported from its file. It is simulated on the topology's member chip. */
  launch(kernel: Kernel, { name = 'kernel', variant, params, args = {} }: LaunchOptions = {}): void {
    const { site } = kernelRuntime
    const program = this.launchables.compile(kernel, variant, params)
    kernelRuntime.site = site
    const places = Object.entries(args).map(([tensor, buffer]) => {
      const spaces = program.tensors.map(({ space }) => space)
      const space = spaces.find((candidate) => candidate.name === tensor)
      if (!space)
        throw unknownName(
          'tensor',
          tensor,
          spaces.map((known) => known.name),
        )
      const place = this.placeOf(buffer)
      if (place.allocation.side !== 'rank' || bytesOf(place) !== space.bytes)
        throw new InputError(
          `Tensor ${tensor} needs ${space.bytes} bytes on the rank, and gets ${bytesOf(place)} of ${place.allocation.side === 'rank' ? 'buffer' : 'host buffer'} ${place.allocation.name}.`,
        )
      return [tensor, place]
    })
    this.enqueue({ name, work: { kind: 'kernel', program, args: Object.fromEntries(places) } })
  }

  /** Between the host and a rank, two ranks, or within one. A bare buffer means this rank's, or this host's. */
  copy(from: Buffer | Place, to: Buffer | Place): void {
    const [source, target] = [this.placeOf(from), this.placeOf(to)]
    requireSameSize(source, target)
    const [leaves, enters] = [source, target].map(({ allocation }) => allocation.side !== 'rank')
    if (leaves && enters) throw new InputError('A queue cannot copy from host memory to host memory.')
    const isPeer = source.rank !== target.rank
    if (leaves || enters) this.requireFigure('hostLink')
    else if (!isPeer) this.requireFigure('localCopyBytesPerNs')
    const name = leaves ? 'copy from host' : enters ? 'copy to host' : isPeer ? 'peer copy' : 'copy'
    this.enqueue({ name, work: { kind: 'copy', from: source, to: target } })
  }

  fill(buffer: Buffer | Place, value: number): void {
    const to = this.placeOf(buffer)
    if (to.allocation.side !== 'rank') throw new InputError("A queue cannot fill a host's buffer.")
    this.requireFigure('localCopyBytesPerNs')
    this.enqueue({ name: 'fill', work: { kind: 'copy', to, value } })
  }

  /** Holds the queue for a known time, as a host function or a measured kernel does. */
  work(name: string, ns: number): void {
    this.enqueue({ name, work: { kind: 'busy', ns: durationOf(ns) } })
  }

  private placeOf(given: Buffer | Place): Place {
    if (given instanceof Buffer) return given.on(given.allocation.side === 'rank' ? this.rank : this.hostRank)
    if (!given?.allocation) throw new InputError("Give one of the job's buffers, or buffer.on(rank).")
    this.feeder.ledger.rankOf(given.rank)
    return given
  }

  private requireFigure(figure: 'hostLink' | 'localCopyBytesPerNs'): void {
    const { id, figures } = this.feeder.ledger.topology
    if (!figures[figure])
      throw new InputError(`This copy needs dialect.${figure}, which ${id} does not give.`)
  }
}
