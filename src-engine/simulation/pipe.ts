import type { PendingMark } from '../program/carried-time'
import { DISPATCHER, NO_LINK, type Instruction } from '../program/instruction'
import { CauseCode } from '../run/recorder'
import { NO_SLICE, type SliceIndex } from '../run/timeline'
import type { Core } from './core'
import { Lane } from './lane'
import type { RateListener } from './rate-class'
import { Transfer, type TransferOwner } from './transfer'

/** A serial unit behind a FIFO queue. An instruction keeps its slot in the queue until it starts. */
export class Pipe extends Lane implements TransferOwner {
  /** The dispatcher waits for a slot here, or for the pipe to drain. */
  holdsDispatcher = false
  private readonly queue: (Instruction | undefined)[]
  /** By slot: when its instruction was dispatched and by which slice; once it has started, when and after which. */
  private readonly slotNs: Float64Array
  private readonly slotSlice: Int32Array
  private readonly slotOrdinal: Float64Array
  private head = 0
  private tail = 0
  private queued = 0
  private started = 0
  /** Waiting for a flag or for a link. */
  private blocked = false
  private readonly marks: { afterStarted: number; mark: PendingMark }[] = []
  private readonly transfer: Transfer
  private transferring: Instruction | undefined = undefined
  private transferSlice = NO_SLICE

  constructor(
    core: Core,
    index: number,
    private readonly depth: number,
    rateListeners: RateListener[] | undefined,
  ) {
    super(core, index)
    this.queue = new Array(depth).fill(undefined)
    this.slotNs = new Float64Array(depth)
    this.slotSlice = new Int32Array(depth)
    this.slotOrdinal = new Float64Array(depth)
    this.transfer = new Transfer(this, core.world.events, core.world.memory, core, rateListeners)
  }

  get isFull(): boolean {
    return this.queued === this.depth
  }

  get isDrained(): boolean {
    return this.queued === 0 && !this.transferring
  }

  /** When the next slot fell free, and the slice that it waited for. */
  get slotFreeNs(): number {
    return this.slotNs[this.tail]
  }

  get slotFreedBy(): SliceIndex {
    return this.slotSlice[this.tail]
  }

  get next(): Instruction | undefined {
    return this.queued > 0 ? this.queue[this.head] : undefined
  }

  accept(instruction: Instruction, ordinal: number, dispatchedNs: number, dispatchSlice: SliceIndex): void {
    const slot = this.tail
    this.queue[slot] = instruction
    this.slotNs[slot] = dispatchedNs
    this.slotSlice[slot] = dispatchSlice
    this.slotOrdinal[slot] = ordinal
    this.tail = slot + 1 === this.depth ? 0 : slot + 1
    this.queued++
    if (!this.blocked) this.advance()
  }

  acceptMark(mark: PendingMark): void {
    if (this.isDrained) {
      mark.timeNs = Math.max(mark.timeNs, this.landedNs)
    } else {
      mark.pipesLeft++
      this.marks.push({ afterStarted: this.started + this.queued, mark })
    }
  }

  advance(): void {
    this.blocked = false
    while (this.queued > 0 && !this.blocked) {
      const slot = this.head
      const instruction = this.queue[slot]!
      if (this.slotNs[slot] > this.freeNs)
        this.holdUntil(this.slotNs[slot], this.slotSlice[slot], CauseCode.dispatch)
      let { freeNs: startNs, freedBy: startedAfter } = this
      const { work } = instruction
      if (work && work.link !== NO_LINK && work.linkBytes > 0) {
        this.transferring = instruction
        this.transferSlice = this.recordWork(instruction, this.slotOrdinal[slot], 0)
        this.transfer.begin(work, startNs + work.initNs, this.workNsOf(work), instruction.scope)
        this.blocked = true
      } else if (!this.perform(instruction, this.slotOrdinal[slot])) {
        this.blocked = true
        break
      } else if (!work) {
        startNs = this.freeNs
        startedAfter = this.freedBy
      }
      this.queue[slot] = undefined
      this.slotNs[slot] = startNs
      this.slotSlice[slot] = startedAfter
      this.head = slot + 1 === this.depth ? 0 : slot + 1
      this.queued--
      this.started++
      if (this.marks.length > 0 && !this.blocked) this.passMarks()
    }
    if (this.holdsDispatcher) {
      this.holdsDispatcher = false
      this.core.runnable |= 1 << DISPATCHER
    }
  }

  onTransferDone(nowNs: number, contendedNs: number): void {
    const instruction = this.transferring!
    this.transferring = undefined
    this.core.recorder?.end(this.transferSlice, nowNs, contendedNs)
    this.tally.waitNs[CauseCode.link] += contendedNs * instruction.scope.weight
    this.endWork(instruction, this.transferSlice, nowNs, this.transfer.addedLatencyNs)
    if (this.marks.length > 0) this.passMarks()
    this.core.resume(this.index)
  }

  private passMarks(): void {
    while (this.marks[0]?.afterStarted === this.started)
      this.core.carried.pass(this.marks.shift()!.mark, this.landedNs)
  }
}
