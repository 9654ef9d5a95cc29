import { InputError } from '../errors'
import {
  DISPATCHER,
  Instruction,
  Kind,
  type Channel,
  type SampleScope,
  type SampleWindow,
  type Work,
} from './instruction'
import { asKernelFault, kernelRuntime } from './kernel-runtime'
import type { InstructionStream, StreamOptions } from './program'
import { planStretches, samplingInside, type Sampling } from './sampling'

const BATCH_INSTRUCTIONS = 16
const BATCHES_PER_REPORT = 256

export interface RangeOptions {
  /** The loop's body repeats every so many iterations, as with `i % 3`. The default is 2. */
  period?: number
  /** Every core that this loop synchronises with runs a loop of the same length, so all can skip alike. */
  lockstep?: boolean
}

/** Builds one core's instruction stream. A dialect issues into it; the kernel runs only as far as it is read. */
export class Emitter implements InstructionStream {
  readonly computesValues: boolean
  private readonly batch: Instruction[] = []
  private issued = 0
  private taken = 0
  private batches = 0
  private steps: Iterator<void> | undefined = undefined
  private scope: SampleScope = { weight: 1, depth: 0, window: undefined }
  private sampling: Sampling | undefined = undefined
  private crossCoreSyncs = 0
  /** The last set and the last wait of each flag. */
  private readonly lastOfFlag: (Instruction | undefined)[] = []

  /** `body` is the core's whole program; call the kernel's functions from it with `stepsOf`. */
  constructor(
    private readonly options: StreamOptions,
    body: (emitter: Emitter) => Iterator<void>,
  ) {
    this.computesValues = options.values ?? false
    this.sampling = options.sampling
    this.steps = body(this)
  }

  next(): Instruction | undefined {
    if (this.taken === this.issued && !this.refill()) return undefined
    return this.batch[this.taken++]
  }

  work(pipe: number, name: string, work: Work): void {
    this.issue(Kind.work, pipe, name).work = work
  }

  /** `flag` is a small number that the dialect gives to each of a core's flags. */
  set(pipe: number, flag: number, flagName: string): void {
    this.issueFlag(Kind.set, pipe, flag, flagName)
  }

  wait(pipe: number, flag: number, flagName: string): void {
    this.issueFlag(Kind.wait, pipe, flag, flagName)
  }

  barrier(pipe: number, pipeMask: number, name: string): void {
    this.issue(Kind.barrier, pipe, name).flag = pipeMask
  }

  arrive(pipe: number, channel: Channel): void {
    this.crossCoreSyncs++
    this.issue(Kind.arrive, pipe, channel.name).channel = channel
  }

  await(channel: Channel): void {
    this.crossCoreSyncs++
    this.issue(Kind.await, DISPATCHER, channel.name).channel = channel
  }

  /** The numbers 0 to `count - 1`, of which a sampled run skips some. */
  range(count: number, options: RangeOptions = {}): Iterable<number> {
    const { period = 2, lockstep = false } = options
    if (!Number.isSafeInteger(count))
      throw new InputError(`range needs a whole number of iterations, not ${count}.`)
    if (!Number.isInteger(period) || period < 1)
      throw new InputError(`The period of a range must be 1 or more, not ${period}.`)
    return this.sampling ? this.sampledRange(count, this.sampling, period, lockstep) : new WholeRange(count)
  }

  private *sampledRange(
    count: number,
    outerSampling: Sampling,
    period: number,
    lockstep: boolean,
  ): Generator<number> {
    const { scope: outerScope, crossCoreSyncs } = this
    const [head, ...rest] = planStretches(count, outerSampling, period)
    const issued = rest.reduce((total, { from, to }) => total + to - from, head.to)
    const depth = outerScope.depth + 1
    const unweighted = { ...outerScope, depth }
    this.sampling = samplingInside(outerSampling, count, issued)
    this.scope = lockstep && rest.length > 0 ? unweighted : outerScope
    try {
      for (let i = 0; i < head.to; i++) yield i
      if (!lockstep && this.crossCoreSyncs !== crossCoreSyncs) {
        // Its partners may count differently, so every signal has to be issued.
        for (let i = head.to; i < count; i++) yield i
        return
      }
      for (const { from, to, weight } of rest) {
        const skippedIterations = Math.round((weight - 1) * (to - from))
        const window =
          weight > 1 ? { repeats: weight - 1, skippedIterations, outer: outerScope.window } : undefined
        if (window) this.mark(outerScope, undefined)
        this.scope = window ? { weight: outerScope.weight * weight, depth, window } : unweighted
        for (let i = from; i < to; i++) yield i
        if (window) this.mark(outerScope, window)
      }
    } finally {
      this.scope = outerScope
      this.sampling = outerSampling
    }
  }

  private mark(scope: SampleScope, closes: SampleWindow | undefined): void {
    this.scope = scope
    this.issue(Kind.mark, DISPATCHER, 'mark').window = closes
  }

  /** Most instructions are flags that repeat exactly, and issuing the same object again keeps the queues in cache. */
  private issueFlag(kind: Kind, pipe: number, flag: number, name: string): void {
    const slot = 2 * flag + (kind === Kind.set ? 0 : 1)
    const last = this.lastOfFlag[slot]
    if (last?.site === kernelRuntime.site && last.scope === this.scope && last.pipe === pipe)
      return this.append(last)
    const instruction = this.issue(kind, pipe, name)
    instruction.flag = flag
    this.lastOfFlag[slot] = instruction
  }

  private issue(kind: Kind, pipe: number, name: string): Instruction {
    const instruction = new Instruction(kind, pipe, name, kernelRuntime.site, this.scope)
    this.append(instruction)
    return instruction
  }

  private append(instruction: Instruction): void {
    this.batch[this.issued++] = instruction
    if (this.issued >= BATCH_INSTRUCTIONS) kernelRuntime.full = true
  }

  private refill(): boolean {
    if (this.batches++ % BATCHES_PER_REPORT === 0) this.options.onBatch?.()
    this.issued = this.taken = 0
    try {
      while (this.steps && this.issued === 0) {
        kernelRuntime.full = false
        if (this.steps.next().done) this.steps = undefined
      }
    } catch (error) {
      throw asKernelFault(error)
    } finally {
      kernelRuntime.full = false
    }
    return this.issued > 0
  }
}

/** Not a generator, because this is the innermost loop of most kernels. */
class WholeRange implements IterableIterator<number> {
  private readonly step = { done: false, value: -1 }

  constructor(private readonly count: number) {}

  [Symbol.iterator](): this {
    return this
  }

  next(): IteratorResult<number> {
    this.step.done = ++this.step.value >= this.count
    return this.step as IteratorResult<number>
  }
}
