import { Kind, type Instruction } from '../../program/instruction'
import type { InstructionStream } from '../../program/program'
import { heldNs, isElided, issueNs, NO_SOURCES, WavePipe, type WaveWork } from '../../program/waves/program'
import { CauseCode } from '../../run/recorder'
import { NO_SLICE, SliceFlag, type SliceIndex } from '../../run/timeline'
import { Timer } from '../event-queue'
import type { Requester } from './global-memory'
import type { DealtBlock } from './grid'
import type { Processor } from './processor'

export interface Block extends DealtBlock {
  running: number
  /** At the barrier. */
  waiting: Wave[]
  seats: number[]
}

/** Issues its instructions in order, each once its operands are there. It is due when it can issue the next. */
export class Wave extends Timer implements Requester {
  readonly seat: number
  private readonly stream: InstructionStream
  /** Undefined after the last one. */
  private next: Instruction | undefined = undefined
  private weight = 1
  /** When it could go on if it waited for nothing, and why no earlier. */
  private freeNs = 0
  private cause = CauseCode.launch
  private enabler = NO_SLICE
  /** The work that its next step waits for. */
  private awaited: WaveWork | undefined = undefined
  private inFlight = 0
  private isAsleep = false
  /** Of all its work whose end is known, and of its work on shared memory, the last to end. */
  private lastToEnd: WaveWork | undefined = undefined
  private lastShared: WaveWork | undefined = undefined

  constructor(
    private readonly processor: Processor,
    private readonly block: Block,
    private readonly index: number,
    private readonly place: { seat: number; scheduler: number; lane: number },
  ) {
    super()
    const { program, streamOptions } = processor.world
    this.seat = place.seat
    this.stream = program.open(block.block, index, streamOptions)
  }

  /** Goes on to the next instruction. */
  resume(atNs: number, cause: number, enabler: SliceIndex): void {
    this.freeNs = atNs
    this.cause = cause
    this.enabler = enabler
    this.awaited = undefined
    let next = this.stream.next()
    for (; next?.kind === Kind.mark; next = this.stream.next()) {
      if (!next.window) continue
      this.processor.world.memory.cache?.carryForward(next.window)
      if (this.index === 0) this.processor.clock.skipped += next.window.skippedIterations
    }
    this.next = next
    this.scheduleNext()
  }

  onServed(work: WaveWork, readyNs: number): void {
    this.land(work, readyNs)
    const { maxInFlight } = this.processor.world.program.figures
    const wasFull = this.inFlight >= maxInFlight
    this.inFlight -= work.count
    if (!this.isAsleep) return
    if (wasFull && this.inFlight < maxInFlight && this.next?.pipe === WavePipe.global) this.awaited = work
    this.scheduleNext()
  }

  fire(nowNs: number): void {
    const { next, awaited, processor } = this
    if (next) this.setWeight(next.scope.weight * this.block.weight)
    if (awaited && nowNs > this.freeNs) {
      if (awaited.pipe === WavePipe.global) processor.memoryWaitNs += (nowNs - this.freeNs) * this.weight
      this.recordWait(awaited.name, nowNs, CauseCode.register, awaited.slice)
    }
    if (!next) return this.end(nowNs)
    const { world } = processor
    processor.clock.onIssue(nowNs, this.weight, world.nextOrdinal(), next.site)
    world.instructions += this.weight * ((next.work as WaveWork | undefined)?.count ?? 1)
    if (next.work) return this.issue(next, next.work as WaveWork, nowNs)
    this.freeNs = nowNs
    this.block.waiting.push(this)
    this.releaseBarrier(nowNs)
  }

  /** Sleeps if it needs an access whose end is not yet known. */
  private scheduleNext(): void {
    const { next, inFlight } = this
    const { events, program } = this.processor.world
    this.isAsleep = next
      ? next.pipe === WavePipe.global && inFlight >= program.figures.maxInFlight
      : inFlight > 0
    if (this.isAsleep) return
    let latest = next ? (next.work ? this.awaited : this.lastShared) : this.lastToEnd
    for (const source of (next?.work as WaveWork | undefined)?.sources ?? NO_SOURCES)
      if (!latest || source.readyNs > latest.readyNs) latest = source
    this.isAsleep = latest?.readyNs === Infinity
    if (this.isAsleep) return
    this.awaited = latest
    events.schedule(this, Math.max(this.freeNs, events.nowNs, latest?.readyNs ?? 0))
  }

  private issue({ pipe, name, site, scope }: Instruction, work: WaveWork, nowNs: number): void {
    const { processor, weight } = this
    const { world, recorder, units } = processor
    const unit = units[pipe][this.place.scheduler % units[pipe].length]
    const busyNs = heldNs(work, world.effects)
    const startNs = Math.max(nowNs, unit.freeNs)
    const isQueued = startNs > nowNs
    unit.tally.waitNs[this.cause] += ((startNs - unit.freeNs) * weight) / unit.copies
    unit.tally.addWork(work, busyNs / unit.copies, weight)
    unit.freeNs = startNs + busyNs
    work.sources = NO_SOURCES
    if (recorder) {
      const what = { name, site, scope: { weight }, work }
      const cause = isQueued ? CauseCode.pipe : this.cause
      const enabler = isQueued ? unit.lastSlice : this.enabler
      unit.lastSlice = work.slice = recorder.add(
        unit.lane,
        what,
        world.issued,
        startNs,
        busyNs,
        cause,
        enabler,
      )
      if (work.access) world.accessLog!.add(work, site, world.issued, weight, busyNs)
    }
    if (pipe === WavePipe.global && !isElided(work, world.effects)) {
      this.inFlight += work.count
      world.memory.start(this, work, scope, weight, nowNs, unit.freeNs)
    } else {
      this.land(work, unit.freeNs + (world.hasLatency ? work.latencyNs : 0))
      if (pipe === WavePipe.shared) this.lastShared = work
    }
    this.resume(
      startNs + issueNs(work, busyNs, world.program.figures.cycleNs),
      CauseCode.dispatch,
      work.slice,
    )
  }

  private land(work: WaveWork, readyNs: number): void {
    work.readyNs = readyNs
    if (!this.lastToEnd || readyNs > this.lastToEnd.readyNs) this.lastToEnd = work
  }

  /** A wave that has ended no longer counts. */
  private releaseBarrier(nowNs: number): void {
    const { block, enabler, cause } = this
    if (block.waiting.length < block.running) return
    for (const wave of block.waiting.splice(0)) {
      if (nowNs > wave.freeNs) wave.recordWait('barrier', nowNs, CauseCode.barrier, enabler)
      wave.resume(nowNs, wave === this ? cause : CauseCode.barrier, wave.enabler)
    }
  }

  private end(nowNs: number): void {
    this.setWeight(1)
    // A wave without instructions has to count too, or a huge grid of them would never report.
    this.processor.world.nextOrdinal()
    if (--this.block.running > 0) this.releaseBarrier(nowNs)
    else this.processor.onBlockEnd(this.block, nowNs, this.enabler)
  }

  private setWeight(weight: number): void {
    if (weight === this.weight) return
    this.processor.world.isExtrapolated = true
    this.processor.clock.onWeightChange(this.weight, weight)
    this.weight = weight
  }

  private recordWait(name: string, untilNs: number, cause: number, enabler: SliceIndex): void {
    const { freeNs, weight } = this
    const { recorder, world } = this.processor
    this.cause = cause
    if (!recorder) return
    const what = { name, site: this.next?.site ?? 0, scope: { weight } }
    const { lane } = this.place
    this.enabler = recorder.add(
      lane,
      what,
      world.issued,
      freeNs,
      untilNs - freeNs,
      cause,
      enabler,
      SliceFlag.wait,
    )
  }
}
