import type { PendingMark } from '../program/carried-time'
import { DISPATCHER, Kind, type Instruction, type SampleScope } from '../program/instruction'
import type { Round } from '../program/meetings'
import type { InstructionStream } from '../program/program'
import { CauseCode, type Recorded } from '../run/recorder'
import { NO_SLICE } from '../run/timeline'
import type { Core } from './core'
import { Lane } from './lane'
import type { Pipe } from './pipe'

/** Reads the program in order, runs scalar work itself and hands the rest to the pipes. */
export class Dispatcher extends Lane {
  /** The instruction that it cannot get past yet. */
  held: Instruction | undefined = undefined
  /** Instructions read so far, and how many they stand for. */
  issued = 0
  weightedIssued = 0
  private round: Round | undefined = undefined
  /** Back-to-back dispatches are drawn as one slice. */
  private burst = NO_SLICE
  private burstEndNs = -1
  private readonly note: Recorded = { name: '', site: 0, scope: { weight: 1 }, work: undefined }

  constructor(
    core: Core,
    private readonly stream: InstructionStream,
  ) {
    super(core, DISPATCHER)
    this.freeNs = 0
    this.waitUntil(
      core.startNs,
      this.describe('launch', 0, { weight: 1, depth: 0 }),
      0,
      CauseCode.launch,
      NO_SLICE,
    )
  }

  advance(): void {
    if (this.held && !this.dispatch(this.held)) return
    this.held = undefined
    for (let instruction = this.stream.next(); instruction; instruction = this.stream.next()) {
      if (instruction.kind === Kind.mark) {
        this.sendMark(instruction)
        continue
      }
      this.issued++
      this.weightedIssued += instruction.scope.weight
      if (instruction.pipe === DISPATCHER && !instruction.work)
        this.spend(this.core.flagDispatchNs, instruction)
      if (!this.dispatch(instruction)) {
        this.held = instruction
        return
      }
    }
  }

  private dispatch(instruction: Instruction): boolean {
    const { core } = this
    if (instruction.pipe === DISPATCHER) {
      if (instruction.kind === Kind.barrier) return this.drain(instruction)
      return instruction.kind === Kind.await ? this.meet(instruction) : this.perform(instruction, this.issued)
    }
    const pipe = core.pipes[instruction.pipe - 1]
    if (pipe.isFull) {
      pipe.holdsDispatcher = true
      return false
    }
    if (pipe.slotFreeNs > this.freeNs) {
      const what = this.describe(core.queueNames[instruction.pipe], instruction.site, instruction.scope)
      this.waitUntil(pipe.slotFreeNs, what, this.issued, CauseCode.queue, pipe.slotFreedBy)
    }
    const { work } = instruction
    this.spend(
      work ? core.dispatchNs + (core.paysDispatch ? work.extraDispatchNs : 0) : core.flagDispatchNs,
      instruction,
    )
    pipe.accept(instruction, this.issued, this.freeNs, this.freedBy)
    return true
  }

  private spend(costNs: number, { site, scope }: Instruction): void {
    if (costNs === 0) return
    const { recorder } = this.core
    const endNs = this.freeNs + costNs
    this.tally.activeNs += costNs * scope.weight
    if (recorder && this.burstEndNs === this.freeNs) {
      recorder.end(this.burst, endNs)
    } else if (recorder) {
      this.burst = recorder.add(
        DISPATCHER,
        this.describe('dispatch', site, scope),
        this.issued,
        this.freeNs,
        costNs,
        this.freeCause,
        this.freedBy,
      )
    }
    this.burstEndNs = endNs
    this.holdUntil(endNs, this.burst, CauseCode.pipe)
  }

  private describe(name: string, site: number, scope: SampleScope): Recorded {
    this.note.name = name
    this.note.site = site
    this.note.scope = scope
    return this.note
  }

  private drain(barrier: Instruction): boolean {
    let last: Pipe | undefined
    for (const pipe of this.core.pipes) {
      if ((barrier.flag & (1 << pipe.index)) === 0) continue
      if (!pipe.isDrained) {
        pipe.holdsDispatcher = true
        return false
      }
      if (!last || pipe.landedNs > last.landedNs) last = pipe
    }
    if (last) this.waitUntil(last.landedNs, barrier, this.issued, CauseCode.barrier, last.landedBy)
    return true
  }

  private meet(instruction: Instruction): boolean {
    const { core } = this
    if (!this.round) {
      this.round = core.world.meetings.join(instruction.channel!, core.index, core.spec.block)
      if (this.round.sendersLeft > 0) this.round.listeners.push(() => core.wake())
    }
    const { round, freeNs: readyNs } = this
    if (round.sendersLeft > 0) return false
    this.round = undefined
    this.waitUntil(round.timeNs, instruction, this.issued, CauseCode['core-sync'], round.sender)
    const meeting = { readyNs, partnersNs: round.carriedTimeNs }
    core.carried.add({ instruction, ordinal: this.issued, pipesLeft: 0, timeNs: this.freeNs, meeting })
    return true
  }

  private sendMark(instruction: Instruction): void {
    const mark: PendingMark = { instruction, ordinal: this.issued, pipesLeft: 0, timeNs: this.freeNs }
    for (const pipe of this.core.pipes) pipe.acceptMark(mark)
    this.core.carried.add(mark)
    this.burstEndNs = -1
  }
}
