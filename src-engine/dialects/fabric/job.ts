import { Topology } from '../../chips/fabric/topology'
import type { Chip } from '../../chips/schema'
import { InputError, unknownName } from '../../errors'
import { DTYPE_BYTES, type Dtype } from '../../program/dtypes'
import { Buffer, type Allocation } from '../../program/fabric/buffers'

export interface BufferOptions extends Pick<Allocation, 'fill' | 'tolerance'> {
  /** In the hosts' memory, not the ranks'. */
  host?: 'pinned' | 'pageable'
}

/** The ranks of a job, and where it declares the buffers that each of them has. */
export class Job {
  readonly ranks: number
  readonly ranksPerServer: number
  /** Whether every two ranks of a server have a link of their own. */
  readonly isMesh: boolean
  readonly allocations: Allocation[] = []
  private usedBytes = 0

  constructor(
    topology: Topology,
    private readonly memoryBytes = Infinity,
  ) {
    this.ranks = topology.ranks
    this.ranksPerServer = topology.ranksPerServer
    this.isMesh = topology.figures.server?.wiring === 'mesh'
  }

  /** Under --check it starts with seeded noise, different on each rank. */
  input(name: string, dtype: Dtype, length: number, options?: BufferOptions): Buffer {
    return this.declare('input', name, dtype, length, options)
  }

  /** Under --check it is held against the job's reference, if there is one. */
  output(name: string, dtype: Dtype, length: number, options?: BufferOptions): Buffer {
    return this.declare('output', name, dtype, length, options)
  }

  workspace(name: string, dtype: Dtype, length: number, options?: BufferOptions): Buffer {
    return this.declare('workspace', name, dtype, length, options)
  }

  private declare(
    role: Allocation['role'],
    name: string,
    dtype: Dtype,
    length: number,
    { host, ...options }: BufferOptions = {},
  ): Buffer {
    const dtypes = Object.keys(DTYPE_BYTES).filter((known) => DTYPE_BYTES[known as Dtype] >= 1)
    if (!dtypes.includes(dtype)) throw unknownName('dtype of a buffer', dtype, dtypes)
    if (!Number.isSafeInteger(length) || length < 0)
      throw new InputError(`The length of buffer ${name} must be a whole number, not ${length}.`)
    if (this.allocations.some((known) => known.name === name))
      throw new InputError(`Two buffers are named ${name}.`)
    const buffer = new Buffer({ name, dtype, length, role, side: host ?? 'rank', ...options })
    if (!host && (this.usedBytes += buffer.bytes) > this.memoryBytes)
      throw new InputError(
        `With buffer ${name} a rank needs ${this.usedBytes} bytes, and has ${this.memoryBytes}.`,
      )
    this.allocations.push(buffer.allocation)
    return buffer
  }
}

/** For the default of a parameter, which is chosen before the job exists. */
export const layoutOf = (chip: Chip): Pick<Job, 'ranks' | 'ranksPerServer' | 'isMesh'> =>
  new Job(new Topology(chip))
