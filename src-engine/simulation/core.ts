import { cycleNsOf } from '../chips/schema'
import { CarriedTime } from '../program/carried-time'
import { stuckAt, type StuckPipe } from '../program/deadlock'
import { DISPATCHER, Kind, type Instruction } from '../program/instruction'
import { LOOKAHEAD, type CoreSpec, type InstructionStream } from '../program/program'
import { CauseCode, type CoreRecorder } from '../run/recorder'
import type { SliceIndex } from '../run/timeline'
import type { PipeUsage } from '../run/usage'
import { Dispatcher } from './dispatcher'
import { Timer } from './event-queue'
import { Flag } from './flag'
import { Pipe } from './pipe'
import type { World } from './world'

/** The shares of the links are recorded for the pipes of this many blocks. */
const WATCHED_BLOCKS = 2

/** A dispatcher, its pipes and the flags between them. */
export class Core extends Timer {
  readonly spec: CoreSpec
  readonly startNs: number
  readonly paysDispatch: boolean
  readonly dispatchNs: number
  readonly flagDispatchNs: number
  readonly flagLatencyNs: number
  readonly queueNames: string[]
  readonly recorder: CoreRecorder | undefined
  /** How many windows of sampled loops it has closed. */
  epoch = 0
  readonly carried = new CarriedTime((window) => {
    this.world.cache?.carryForward(window)
    this.world.cache?.enterEpoch(++this.epoch)
  })
  readonly dispatcher: Dispatcher
  /** Pipe p of the chip is at p - 1; pipe 0 is the dispatcher. */
  readonly pipes: Pipe[]
  /** The lanes that may be able to move, as a bit mask. */
  runnable = 0
  private readonly pipeNames: string[]
  private readonly flags: (Flag | undefined)[] = []

  constructor(
    readonly world: World,
    readonly index: number,
    stream: InstructionStream,
    maxSlices: number,
  ) {
    super()
    const { program, effects, recorder } = world
    const spec = (this.spec = program.cores[index])
    const kind = program.chip.cores[spec.kind]
    const cycleNs = cycleNsOf(program.chip)
    this.pipeNames = kind.pipes
    this.queueNames = kind.pipes.map((pipe) => `${pipe} queue`)
    this.startNs = program.launchNs + (effects.has('skew') ? spec.startNs : 0)
    this.paysDispatch = effects.has('dispatch')
    this.dispatchNs = this.paysDispatch ? kind.dispatchCycles * cycleNs : 0
    this.flagDispatchNs = this.paysDispatch ? kind.flagDispatchCycles * cycleNs : 0
    this.flagLatencyNs = effects.has('flag-latency') ? kind.flagLatencyCycles * cycleNs : 0
    this.recorder = recorder?.addCore(spec.name, kind.pipes, maxSlices)
    this.dispatcher = new Dispatcher(this, stream)
    const depth = effects.has('queues') ? kind.queueDepth : LOOKAHEAD
    this.pipes = kind.pipes.slice(1).map((name, at) => {
      const isWatched = recorder && spec.block < WATCHED_BLOCKS
      return new Pipe(
        this,
        at + 1,
        depth,
        isWatched
          ? world.memory.linkNames.map((link) => recorder.addShare(link, spec.name, name))
          : undefined,
      )
    })
    if (this.recorder) this.recorder.jumps = this.carried.jumps
  }

  flag(id: number): Flag {
    return (this.flags[id] ??= new Flag())
  }

  arrive({ channel, scope }: Instruction, landedNs: number, landedBy: SliceIndex): void {
    const { world } = this
    const timeNs = landedNs + (world.effects.has('flag-latency') ? channel!.latencyNs : 0)
    world.meetings.arrive(
      channel!,
      this.index,
      this.spec.block,
      timeNs,
      this.carried.insideNs(scope.depth),
      landedBy,
    )
  }

  /** Goes through the event queue, because the caller may be in the middle of another core's step. */
  wake(): void {
    this.world.events.schedule(this, this.world.events.nowNs)
  }

  fire(): void {
    this.resume(DISPATCHER)
  }

  /** Runs one lane, and then every lane that this lets move, until all wait for a link or another core. */
  resume(lane: number): void {
    this.runnable |= 1 << lane
    while (this.runnable !== 0) {
      const next = 31 - Math.clz32(this.runnable)
      this.runnable ^= 1 << next
      if (next === DISPATCHER) this.dispatcher.advance()
      else this.pipes[next - 1].advance()
    }
  }

  get endNs(): number {
    return (
      Math.max(this.dispatcher.landedNs, ...this.pipes.map(({ landedNs }) => landedNs)) + this.carried.totalNs
    )
  }

  /** Empty for a core that has reached its end. */
  stuckPipes(): StuckPipe[] {
    const blockers = [this.dispatcher.held, ...this.pipes.map((pipe) => pipe.next)]
    return blockers.flatMap((instruction, lane) => {
      if (!instruction) return []
      const stuck = stuckAt(this.spec.name, this.pipeNames[lane], instruction)
      if (lane !== instruction.pipe)
        return [{ ...stuck, waitsFor: `room in the ${this.queueNames[instruction.pipe]}` }]
      return [
        instruction.kind === Kind.barrier
          ? { ...stuck, waitsFor: `the pipes to drain at ${instruction.name}` }
          : stuck,
      ]
    })
  }

  usage(): PipeUsage[] {
    for (const { jumpNs, skippedIterations } of this.carried.jumps) {
      if (skippedIterations === 0) this.dispatcher.tally.waitNs[CauseCode['core-sync']] += jumpNs
    }
    return [this.dispatcher, ...this.pipes].map(({ tally }, lane) => ({
      core: this.spec.name,
      coreKind: this.spec.kind,
      pipe: this.pipeNames[lane],
      ...tally.usage(),
    }))
  }
}
