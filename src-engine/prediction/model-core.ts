import { CarriedTime, type PendingMark } from '../program/carried-time'
import { stuckAt, type StuckPipe } from '../program/deadlock'
import { DISPATCHER, Kind, NO_LINK, type Instruction } from '../program/instruction'
import type { Meetings, Round } from '../program/meetings'
import { LOOKAHEAD, type InstructionStream } from '../program/program'
import { CauseCode, type CoreRecorder } from '../run/recorder'
import { NO_SLICE, SliceFlag, type SliceIndex } from '../run/timeline'
import type { BusTransfer } from './bus'

interface Event {
  instruction: Instruction
  ordinal: number
  /** When the scalar unit got to it. */
  notBeforeNs: number
  mark: PendingMark | undefined
  next: Event | undefined
}

/** A pipe u: its events in order, and the end of the last one that is settled. */
class Unit {
  first: Event | undefined = undefined
  last: Event | undefined = undefined
  added = 0
  begun = 0
  /** When each of the last LOOKAHEAD events began. */
  readonly beganNs: number[] = []
  landedNs: number
  lastSlice: SliceIndex = NO_SLICE
  onBus = false

  constructor(
    readonly index: number,
    public endNs: number,
  ) {
    this.landedNs = endNs
  }
}

export interface ModelSurroundings {
  meetings: Meetings
  /** Puts a transfer on its bus at a time that may still be ahead. */
  book(core: ModelCore, pipe: number, link: number, atNs: number, transfer: BusTransfer): void
}

/** One representative core: each instruction is an event on its pipe, and costs nothing to dispatch. */
export class ModelCore {
  readonly carried = new CarriedTime()
  private readonly units: Unit[]
  private readonly sets: { timeNs: number; slice: SliceIndex }[][] = []
  private held: Instruction | undefined = undefined
  private round: Round | undefined = undefined
  private ordinal = 0

  constructor(
    readonly index: number,
    readonly name: string,
    readonly pipeNames: string[],
    startNs: number,
    private readonly stream: InstructionStream,
    private readonly surroundings: ModelSurroundings,
    private readonly recorder: CoreRecorder | undefined,
  ) {
    this.units = pipeNames.map((_, pipe) => new Unit(pipe, startNs))
    if (recorder) recorder.jumps = this.carried.jumps
    recorder?.add(
      DISPATCHER,
      { name: 'launch', site: 0, scope: { weight: 1 } },
      0,
      0,
      startNs,
      CauseCode.launch,
      NO_SLICE,
      SliceFlag.wait,
    )
  }

  get endNs(): number {
    return Math.max(...this.units.map(({ landedNs }) => landedNs)) + this.carried.totalNs
  }

  /** Settles every event whose end can be known now. Returns whether there was any. */
  settle(): boolean {
    let movedAtAll = false
    for (let moved = true; moved; movedAtAll ||= moved) {
      moved = false
      for (let pipe = 1; pipe < this.units.length; pipe++) if (this.settleUnit(this.units[pipe])) moved = true
      if (this.read()) moved = true
    }
    return movedAtAll
  }

  stuckPipes(): StuckPipe[] {
    const blockers = this.units.map(({ first, index }) =>
      index === DISPATCHER ? this.held : first?.instruction,
    )
    return blockers.flatMap((instruction, pipe) =>
      instruction?.pipe === pipe ? [stuckAt(this.name, this.pipeNames[pipe], instruction)] : [],
    )
  }

  private read(): boolean {
    const scalar = this.units[DISPATCHER]
    for (let moved = false; ; moved = true) {
      const instruction = (this.held ??= this.stream.next())
      if (!instruction) return moved
      if (instruction.kind === Kind.mark) {
        const mark = {
          instruction,
          ordinal: this.ordinal,
          pipesLeft: this.units.length - 1,
          timeNs: scalar.endNs,
        }
        for (const unit of this.units.slice(1)) this.append(unit, instruction, mark)
        this.carried.add(mark)
      } else if (instruction.pipe === DISPATCHER) {
        if (!this.settleEvent(scalar, instruction, this.ordinal + 1)) return moved
        this.ordinal++
      } else {
        const unit = this.units[instruction.pipe]
        if (unit.added - unit.begun === LOOKAHEAD) return moved
        if (unit.added >= LOOKAHEAD) this.moveOn(scalar, unit.beganNs[unit.added % LOOKAHEAD])
        unit.added++
        this.ordinal++
        this.append(unit, instruction, undefined)
      }
      this.held = undefined
    }
  }

  private append(unit: Unit, instruction: Instruction, mark: PendingMark | undefined): void {
    const event = {
      instruction,
      ordinal: this.ordinal,
      notBeforeNs: this.units[DISPATCHER].endNs,
      mark,
      next: undefined,
    }
    if (unit.first) unit.last!.next = event
    else unit.first = event
    unit.last = event
  }

  private settleUnit(unit: Unit): boolean {
    const { first } = unit
    for (let event = first; event && !unit.onBus; event = unit.first = event.next) {
      if (event.mark) {
        this.carried.pass(event.mark, unit.landedNs)
        continue
      }
      this.moveOn(unit, event.notBeforeNs)
      const beganNs = unit.endNs
      if (!this.settleEvent(unit, event.instruction, event.ordinal)) break
      unit.beganNs[unit.begun++ % LOOKAHEAD] = event.instruction.work ? beganNs : unit.endNs
    }
    return unit.first !== first
  }

  private settleEvent(unit: Unit, instruction: Instruction, ordinal: number): boolean {
    const { kind, flag, channel, scope } = instruction
    if (kind === Kind.work) {
      this.settleWork(unit, instruction, ordinal)
    } else if (kind === Kind.set) {
      ;(this.sets[flag] ??= []).push({ timeNs: unit.landedNs, slice: unit.lastSlice })
    } else if (kind === Kind.wait) {
      const set = this.sets[flag]?.shift()
      if (!set) return false
      this.wait(unit, instruction, ordinal, set.timeNs, CauseCode.flag, set.slice)
    } else if (kind === Kind.barrier) {
      const covered =
        unit.index === DISPATCHER
          ? this.units.filter(({ index }) => index !== DISPATCHER && flag & (1 << index))
          : [unit]
      if (unit.index === DISPATCHER && covered.some(({ first, onBus }) => first || onBus)) return false
      this.wait(
        unit,
        instruction,
        ordinal,
        Math.max(...covered.map(({ landedNs }) => landedNs)),
        CauseCode.barrier,
        NO_SLICE,
      )
    } else if (kind === Kind.arrive) {
      this.surroundings.meetings.arrive(
        channel!,
        this.index,
        0,
        unit.landedNs,
        this.carried.insideNs(scope.depth),
        unit.lastSlice,
      )
    } else {
      const round = (this.round ??= this.surroundings.meetings.join(channel!, this.index, 0))
      if (round.sendersLeft > 0) return false
      this.round = undefined
      const meeting = { readyNs: unit.endNs, partnersNs: round.carriedTimeNs }
      this.wait(unit, instruction, ordinal, round.timeNs, CauseCode['core-sync'], round.sender)
      this.carried.add({ instruction, ordinal, pipesLeft: 0, timeNs: unit.endNs, meeting })
    }
    return true
  }

  /** P = Ds / Th + Init. Init is not data, so a transfer joins the bus only after it. */
  private settleWork(unit: Unit, instruction: Instruction, ordinal: number): void {
    const { initNs, workNs, latencyNs, link, linkBytes } = instruction.work!
    const slice =
      this.recorder?.add(
        unit.index,
        instruction,
        ordinal,
        unit.endNs,
        initNs + workNs,
        CauseCode.pipe,
        NO_SLICE,
      ) ?? NO_SLICE
    unit.lastSlice = slice
    if (link === NO_LINK || linkBytes === 0 || unit.index === DISPATCHER)
      return this.moveOn(unit, unit.endNs + initNs + workNs, latencyNs)
    unit.onBus = true
    const onEnd = (nowNs: number): void => {
      unit.onBus = false
      this.moveOn(unit, nowNs, latencyNs)
      this.recorder?.end(slice, nowNs)
    }
    const transfer = {
      leftBytes: linkBytes,
      maxBytesPerNs: linkBytes / workNs,
      bytesPerNs: 0,
      endNs: 0,
      onRate: undefined,
      onEnd,
    }
    this.surroundings.book(this, unit.index, link, unit.endNs + initNs, transfer)
  }

  private wait(
    unit: Unit,
    instruction: Instruction,
    ordinal: number,
    untilNs: number,
    cause: number,
    enabler: SliceIndex,
  ): void {
    if (untilNs <= unit.endNs) return
    unit.lastSlice =
      this.recorder?.add(
        unit.index,
        instruction,
        ordinal,
        unit.endNs,
        untilNs - unit.endNs,
        cause,
        enabler,
        SliceFlag.wait,
      ) ?? NO_SLICE
    this.moveOn(unit, untilNs)
  }

  private moveOn(unit: Unit, timeNs: number, latencyNs = 0): void {
    unit.endNs = Math.max(unit.endNs, timeNs)
    unit.landedNs = Math.max(unit.landedNs, unit.endNs + latencyNs)
  }
}
