import { alignUp } from '../../arithmetic'
import { InputError } from '../../errors'
import type { ChipCosts } from '../../program/costs'
import type { RangeOptions } from '../../program/emitter'
import type { Work } from '../../program/instruction'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { Region } from '../../program/memory'
import { wholeNumber } from '../ascend/core-base'
import type { LoopReport } from '../common/loop-report'
import { operationOf, type Apply } from '../common/operation'
import { Step, type Sequencer } from '../common/sequencer'
import type { Dim4 } from '../common/shapes'
import { LocalTensor, localTensor, type Format, type Shape, type SlicedMemory } from './layout'

type Alignment = 'CTRL_AL' | 'CTRL_NULL'

/** Local memory, and the order of the two engines. */
export class Context {
  /** The stack of the whole slice, and then each bank's. */
  private readonly stacks: LocalTensor[][]
  private mode: 'serial' | 'parallel' | 'streams' = 'serial'
  /** Each engine's last step before this mode began. */
  private fence: (Step | undefined)[] = []
  private streams: (Step | undefined)[] = []
  private stream = 0
  private openLoops = 0

  constructor(
    private readonly sequencer: Sequencer,
    readonly chip_info: SlicedMemory,
    protected readonly costs: ChipCosts,
    private readonly report: LoopReport,
  ) {
    this.stacks = Array.from({ length: 1 + chip_info.lmem_banks }, () => [])
  }

  /** The numbers 0 to `count - 1`, for a loop that can be sampled. */
  *range(count: number, options?: RangeOptions): Generator<number> {
    this.openLoops += Number(count > 1)
    yield* this.sequencer.emitter.range(count, options)
    this.openLoops -= Number(count > 1)
  }

  /** Where the library returns NULL, this says what did not fit. */
  tl_alloc(shape: Shape, fmt: Format, ctrls: Alignment = 'CTRL_NULL'): LocalTensor {
    return this.push(this.stacks[0], 'lmem', 0, this.chip_info.lmem_size, shape, fmt, ctrls)
  }

  tl_alloc_bank(bank: number, shape: Shape, fmt: Format, ctrls: Alignment = 'CTRL_NULL'): LocalTensor {
    const { lmem_banks: banks, lmem_bank_size: bytes } = this.chip_info
    const stack = this.stacks[1 + wholeNumber(bank, 'A bank', 0, banks - 1)]
    return this.push(stack, `Bank ${bank}`, bank * bytes, (bank + 1) * bytes, shape, fmt, ctrls)
  }

  tl_prealloc(address: number, shape: Shape, fmt: Format, strides?: Dim4): LocalTensor {
    return new LocalTensor(this.chip_info, address, shape, fmt, false, strides)
  }

  tl_prealloc_align(address: number, shape: Shape, fmt: Format): LocalTensor {
    return new LocalTensor(this.chip_info, address, shape, fmt, true)
  }

  /** Allocations are freed last in, first out. A tensor from `tl_prealloc` can go at any time. */
  tl_free(tensor: LocalTensor): void {
    const stack = this.stacks.find((candidate) =>
      candidate.includes(localTensor(tensor, 'What tl_free frees')),
    )
    if (stack && stack.at(-1) !== tensor)
      throw new InputError(
        `tl_free is out of order: the tensor at ${stack.at(-1)!.address} was allocated after this one at ${tensor.address}, and must be freed first.`,
      )
    stack?.pop()
  }

  parallel_enable(): void {
    this.switchMode('parallel_enable', 'serial', 'parallel')
  }

  parallel_disable(): void {
    this.switchMode('parallel_disable', 'parallel', 'serial')
  }

  create_streams(count: number): void {
    this.switchMode('create_streams', 'serial', 'streams')
    this.streams = new Array(wholeNumber(count, 'The number of streams', 1, 1024))
    this.stream = 0
  }

  set_stream(stream: number): void {
    if (this.mode !== 'streams') throw new InputError('set_stream needs create_streams first.')
    this.stream = wholeNumber(stream, 'A stream', 0, this.streams.length - 1)
  }

  destroy_streams(): void {
    this.switchMode('destroy_streams', 'streams', 'serial')
  }

  /** Takes what two operations returned. */
  add_dependency(before: Step, after: Step): void {
    if (!(before instanceof Step && after instanceof Step))
      throw new InputError('add_dependency takes the handles that two operations returned.')
    this.sequencer.addEdge(before, after)
  }

  protected issue(
    name: string,
    pipe: string,
    work: Work,
    writes: Region[],
    reads: Region[],
    apply: Apply,
  ): Step {
    const { sequencer, mode } = this
    if (sequencer.emitter.computesValues) work.apply = apply
    const step = sequencer.issue(operationOf(sequencer.pipes.indexOf(pipe), name, work, writes, reads))
    for (const before of mode === 'serial' ? sequencer.latest : this.fence) sequencer.follow(before, step)
    if (mode === 'streams') {
      sequencer.follow(this.streams[this.stream], step)
      this.streams[this.stream] = step
    }
    if (mode === 'serial' && this.openLoops > 0 && work.resource.unit === 'op')
      this.report.note(kernelRuntime.site, undefined)
    return step
  }

  private switchMode(call: string, from: Context['mode'], to: Context['mode']): void {
    if (this.mode !== from)
      throw new InputError(`${call} needs ${from} mode, and the kernel is in ${this.mode} mode.`)
    this.mode = to
    this.fence = [...this.sequencer.latest]
  }

  private push(
    stack: LocalTensor[],
    name: string,
    start: number,
    limit: number,
    shape: Shape,
    fmt: Format,
    ctrls: Alignment,
  ): LocalTensor {
    if (ctrls !== 'CTRL_AL' && ctrls !== 'CTRL_NULL')
      throw new InputError(`An allocation takes CTRL_AL or CTRL_NULL, not ${ctrls}.`)
    const top = stack.at(-1)
    const isAligned = ctrls === 'CTRL_AL'
    const address = alignUp(top ? top.address + top.footprint : start, isAligned ? this.chip_info.eu_num : 1)
    const tensor = new LocalTensor(this.chip_info, address, shape, fmt, isAligned)
    if (address + tensor.footprint > limit)
      throw new InputError(
        `${name} is full: this tensor needs ${tensor.footprint} bytes of each slice, and ${Math.max(0, limit - address)} are free.`,
      )
    stack.push(tensor)
    return tensor
  }
}
