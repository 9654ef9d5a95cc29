import { InputError } from '../../errors'
import { DTYPE_BYTES, type Dtype } from '../../program/dtypes'
import type { RangeOptions } from '../../program/emitter'
import { DISPATCHER, type Channel, type Work } from '../../program/instruction'
import type { Region } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'
import { LocalMemory } from '../common/local-memory'
import type { LoopReport } from '../common/loop-report'
import { operationOf, type Apply } from '../common/operation'
import { Pipeliner } from '../common/pipeliner'
import type { Sequencer } from '../common/sequencer'
import { guideConditions } from './pipelining'
import { CLUSTER_CORES, MEMORY_CORE, VECTOR_BYTES, type Target } from './target'

/** Where a core stands in its launch. */
export interface Placement {
  /** On the chip. */
  cluster: number
  coreId: number
  /** How many clusters work together: 0 in a BLOCK task. */
  unionClusters: number
  dim: [x: number, y: number, z: number]
  pipelines: boolean
}

/** One instruction, as a call describes it. */
export interface Call {
  name: string
  pipe: string
  work: Work
  writes: Region[]
  reads: Region[]
  apply: Apply
  isAsync?: boolean
  onMemoryCore?: boolean
}

/** A core's identity, memories, loops and syncs. Every core of a cluster runs the same body, its memory core too. */
export class CoreBase {
  taskId = 0
  private readonly memories: Record<string, LocalMemory>
  private readonly pipeliner: Pipeliner

  constructor(
    private readonly sequencer: Sequencer,
    readonly target: Target,
    protected readonly placement: Placement,
    report: LoopReport,
  ) {
    const [NRAM, WRAM, LDRAM, SRAM] = [...target.coreSpaces, target.srams[placement.cluster]].map(
      (space) => new LocalMemory(space, VECTOR_BYTES),
    )
    this.memories = { NRAM, WRAM, LDRAM, SRAM }
    this.pipeliner = new Pipeliner(sequencer, Object.values(this.memories), report, guideConditions(NRAM))
  }

  get taskDim(): number {
    return this.placement.dim.reduce((tasks, side) => tasks * side)
  }

  /** `taskIdX`, `taskIdY` and `taskIdZ`. */
  get taskIdXYZ(): number[] {
    const [x, y] = this.placement.dim
    return [this.taskId % x, Math.floor(this.taskId / x) % y, Math.floor(this.taskId / x / y)]
  }

  get coreId(): number {
    return this.placement.unionClusters > 0 ? this.placement.coreId : 0
  }

  get coreDim(): number {
    return this.placement.unionClusters > 0 ? CLUSTER_CORES : 1
  }

  /** Within its union. */
  get clusterId(): number {
    return this.placement.cluster % this.clusterDim
  }

  get clusterDim(): number {
    return Math.max(1, this.placement.unionClusters)
  }

  __is_mpu(): boolean {
    return this.placement.coreId === MEMORY_CORE
  }

  __is_ipu(): boolean {
    return !this.__is_mpu()
  }

  /** The numbers 0 to `count - 1`, for a loop that can be sampled and pipelined. */
  range(count: number, options?: RangeOptions): Iterable<number> {
    return this.pipeliner.range(count, options, this.placement.pipelines)
  }

  nram(dtype: Dtype, length: number): Tensor {
    return this.declare('NRAM', dtype, length)
  }

  wram(dtype: Dtype, length: number): Tensor {
    return this.declare('WRAM', dtype, length)
  }

  ldram(dtype: Dtype, length: number): Tensor {
    return this.declare('LDRAM', dtype, length)
  }

  /** The cores of a cluster share it, so all of them must declare the same buffers. */
  sram(dtype: Dtype, length: number): Tensor {
    this.requireUnion('SRAM')
    return this.declare('SRAM', dtype, length)
  }

  __sync_io(): void {
    this.drain('__sync_io', ['IO'])
  }

  __sync_move(): void {
    this.drain('__sync_move', ['Move'])
  }

  __sync_compute(): void {
    this.drain('__sync_compute', ['Compute'])
  }

  __sync_io_move_compute(): void {
    this.drain('__sync_io_move_compute')
  }

  __sync_cluster(): void {
    this.meetInUnion('__sync_cluster', CLUSTER_CORES + 1, false)
  }

  __sync_all(): void {
    this.meetInUnion('__sync_all', CLUSTER_CORES + 1)
  }

  __sync_all_ipu(): void {
    if (this.__is_ipu()) this.meetInUnion('__sync_all_ipu', CLUSTER_CORES)
  }

  __sync_all_mpu(): void {
    if (this.__is_mpu()) this.meetInUnion('__sync_all_mpu', 1)
  }

  /** For the launch: the core takes up a task, with its memories empty. */
  beginTask(taskId: number): void {
    this.taskId = taskId
    for (const { buffers } of Object.values(this.memories)) buffers.length = 0
  }

  /** Drains this core, then waits for the others on the channel. */
  meet(channel: Channel): void {
    this.drain(channel.name)
    this.sequencer.emitter.arrive(DISPATCHER, channel)
    this.sequencer.emitter.await(channel)
  }

  /** For built-ins. A core passes over the instructions that belong to the other kind of core. */
  issue({ name, pipe, work, writes, reads, apply, isAsync, onMemoryCore = false }: Call): void {
    if (onMemoryCore !== this.__is_mpu()) return
    const { emitter, pipes } = this.sequencer
    if (!pipes.includes(pipe))
      throw new InputError(`This core of ${this.target.chip.id} has no pipe ${pipe}.`)
    if (emitter.computesValues) work.apply = apply
    const operation = operationOf(pipes.indexOf(pipe), name, work, writes, reads)
    if (!isAsync) return this.pipeliner.issue(operation)
    this.pipeliner.interrupt('it holds an asynchronous copy')
    this.sequencer.issue(operation)
  }

  private requireUnion(what: string): void {
    if (this.placement.unionClusters === 0)
      throw new InputError(`A BLOCK task cannot use ${what}. Launch it as UNION1 or wider.`)
  }

  private declare(memory: string, dtype: Dtype, length: number): Tensor {
    const { space } = this.memories[memory]
    const bytes = wholeNumber(length, 'The length of a buffer', 1) * (DTYPE_BYTES[dtype] ?? 0)
    const { start, end } = this.memories[memory].reserve(bytes)
    return new Tensor(space, memory, dtype, start, end)
  }

  private drain(name: string, drained = this.sequencer.pipes): void {
    const { emitter, pipes } = this.sequencer
    this.pipeliner.interrupt('it holds a sync')
    const mask = pipes.reduce((bits, pipe, at) => bits | (Number(drained.includes(pipe)) << at), 0)
    emitter.barrier(DISPATCHER, mask, name)
  }

  private meetInUnion(name: string, cores: number, spansUnion = this.placement.unionClusters > 1): void {
    this.requireUnion(name)
    const { clusterSyncNs, unionSyncNs } = this.target.figures
    const latencyNs = spansUnion ? unionSyncNs : clusterSyncNs
    this.meet({ name, scope: spansUnion ? 'chip' : 'block', senders: cores, receivers: cores, latencyNs })
  }
}
