import { CarriedTime, type PendingMark } from '../../program/carried-time'
import { DISPATCHER, Kind, type Instruction } from '../../program/instruction'
import { LOOKAHEAD, type CoreSpec, type InstructionStream } from '../../program/program'
import { MAX_LEFT_IN_FLIGHT, tileWorkOf } from '../../program/scoreboard/program'
import { CauseCode, type CoreRecorder } from '../../run/recorder'
import { NO_SLICE, SliceFlag, type SliceIndex } from '../../run/timeline'
import { PipeTally } from '../pipe-tally'
import type { Cluster } from './cluster'
import { Operation, Scoreboard, UNKNOWN } from './operation'
import { Ring } from './ring'

/** One core's instructions for one unit. */
export class UnitQueue {
  readonly waiting: Operation[] = []
  /** For each slot: when its last instruction started, and as which slice. */
  readonly freedAt: Ring<number>
  readonly freedBy: Ring<SliceIndex>
  /** When this core's last instruction left the unit. */
  doneAt = 0

  constructor(
    readonly decoder: Decoder,
    depth: number,
  ) {
    this.freedAt = new Ring(depth)
    this.freedBy = new Ring(depth)
  }
}

/** An in-order core: decodes one instruction at a time into the queues of the units, and commits them in order. */
export class Decoder {
  readonly queues: UnitQueue[]
  readonly recorder: CoreRecorder | undefined
  readonly tally = new PipeTally()
  issued = 0
  weightedIssued = 0
  private readonly carried = new CarriedTime()
  private readonly scoreboard: Scoreboard
  private readonly decodeCycles: number
  private readonly queueNames: string[]
  private clock: number
  private clockBy = NO_SLICE
  /** Back-to-back decodes are drawn as one slice. */
  private isInBurst = false
  private held: Instruction | undefined = undefined
  private readonly uncommitted: (Operation | PendingMark)[] = []
  private committedAt = 0
  private committedBy = NO_SLICE
  private landedAt = 0
  private readonly trafficLandedAt = { load: 0, store: 0, copy: 0 }
  /** The latest loads and stores, and the last copy of each of the latest groups. */
  private readonly traffic = {
    load: new Ring<Operation>(MAX_LEFT_IN_FLIGHT + 1),
    store: new Ring<Operation>(MAX_LEFT_IN_FLIGHT + 1),
    copy: new Ring<Operation>(MAX_LEFT_IN_FLIGHT + 1),
  }
  private lastCopy: Operation | undefined = undefined

  constructor(
    private readonly cluster: Cluster,
    readonly spec: CoreSpec,
    private readonly stream: InstructionStream,
    maxSlices: number,
  ) {
    const { program, effects, recorder, cycleNs } = cluster
    const { pipes, queueDepth, dispatchCycles } = program.chip.cores[spec.kind]
    this.queues = pipes.map(() => new UnitQueue(this, effects.has('queues') ? queueDepth : LOOKAHEAD))
    this.queueNames = pipes.map((pipe) => `${pipe} queue`)
    this.scoreboard = new Scoreboard(program.figures.registers, pipes.length)
    this.decodeCycles = dispatchCycles
    this.clock = program.launchNs / cycleNs
    this.recorder = recorder?.addCore(spec.name, pipes, maxSlices)
    if (this.recorder) this.recorder.jumps = this.carried.jumps
  }

  get endNs(): number {
    return Math.max(this.clock, this.landedAt) * this.cluster.cycleNs + this.carried.totalNs
  }

  /** Runs ahead of the event queue for as long as its times are known. */
  advance(): void {
    if (this.held && !this.decode(this.held)) return
    this.held = undefined
    for (let instruction = this.stream.next(); instruction; instruction = this.stream.next()) {
      if (instruction.kind === Kind.mark) {
        const mark = {
          instruction,
          ordinal: this.issued,
          pipesLeft: 1,
          timeNs: this.clock * this.cluster.cycleNs,
        }
        this.carried.add(mark)
        this.isInBurst = false
        this.enqueueForCommit(mark)
        continue
      }
      this.issued++
      this.weightedIssued += instruction.scope.weight
      if (!this.decode(instruction)) return void (this.held = instruction)
    }
  }

  /** The operation's landing time has become known. */
  resolve(operation: Operation): void {
    const { role } = operation.work
    if (role === 'load' || role === 'store' || role === 'copy')
      operation.allLandedAt = this.trafficLandedAt[role] = Math.max(
        this.trafficLandedAt[role],
        operation.landedAt,
      )
    this.commit()
  }

  private enqueueForCommit(entry: Operation | PendingMark): void {
    if (this.uncommitted.push(entry) === 1) this.commit()
  }

  private commit(): void {
    const { uncommitted } = this
    for (; uncommitted.length > 0; uncommitted.shift()) {
      const oldest = uncommitted[0]
      if (!(oldest instanceof Operation)) {
        this.carried.pass(oldest, this.landedAt * this.cluster.cycleNs)
        continue
      }
      oldest.committedAt = this.committedAt
      oldest.committedBy = this.committedBy
      if (oldest.landedAt === UNKNOWN) return
      this.landedAt = Math.max(this.landedAt, oldest.landedAt)
      // A copy goes on in the background, so later instructions commit past it.
      if (oldest.work.role !== 'copy' && oldest.landedAt > this.committedAt) {
        this.committedAt = oldest.landedAt
        this.committedBy = oldest.slice
      }
    }
  }

  /** False if it has to wait for something whose time is not known yet. */
  private decode(instruction: Instruction): boolean {
    const { role, awaited, leaves } = tileWorkOf(instruction)
    if (role === 'wait') {
      const last = this.traffic[awaited].newest(leaves)
      if (last?.allLandedAt === UNKNOWN) return false
      if (last) this.stall(last.allLandedAt, instruction.name, instruction, CauseCode.barrier, last.slice)
    } else if (role === 'commit') {
      this.traffic.copy.push(this.lastCopy)
    } else {
      const { waiting, freedAt, freedBy } = this.queues[instruction.pipe]
      if (waiting.length === freedAt.size) {
        this.cluster.felt.add('queues')
        return false
      }
      const slotAt = freedAt.oldest(waiting.length) ?? 0
      if (slotAt > this.clock) {
        const by = freedBy.oldest(waiting.length)!
        this.stall(slotAt, this.queueNames[instruction.pipe], instruction, CauseCode.queue, by)
        this.cluster.felt.add('queues')
      }
      const operation = new Operation(instruction, this.issued, this.clock, this.clockBy)
      this.scoreboard.enter(operation)
      waiting.push(operation)
      if (role === 'copy') this.lastCopy = operation
      else if (role === 'load' || role === 'store') this.traffic[role].push(operation)
      this.enqueueForCommit(operation)
    }
    this.spend(instruction)
    return true
  }

  private spend({ site, scope }: Instruction): void {
    const { cycleNs } = this.cluster
    const [startNs, costNs] = [this.clock * cycleNs, this.decodeCycles * cycleNs]
    this.clock += this.decodeCycles
    this.tally.activeNs += costNs * scope.weight
    if (!this.recorder) return
    if (this.isInBurst) return this.recorder.end(this.clockBy, startNs + costNs)
    const what = { name: 'decode', site, scope }
    this.clockBy = this.recorder.add(
      DISPATCHER,
      what,
      this.issued,
      startNs,
      costNs,
      CauseCode.pipe,
      this.clockBy,
    )
    this.isInBurst = true
  }

  private stall(
    until: number,
    name: string,
    { site, scope }: Instruction,
    cause: number,
    by: SliceIndex,
  ): void {
    if (until <= this.clock) return
    const { cycleNs } = this.cluster
    const [startNs, waitNs] = [this.clock * cycleNs, (until - this.clock) * cycleNs]
    this.tally.waitNs[cause] += waitNs * scope.weight
    this.clock = until
    this.isInBurst = false
    this.clockBy =
      this.recorder?.add(
        DISPATCHER,
        { name, site, scope },
        this.issued,
        startNs,
        waitNs,
        cause,
        by,
        SliceFlag.wait,
      ) ?? NO_SLICE
  }
}
