import { DISPATCHER, Kind, type Instruction } from '../../program/instruction'
import type { Meetings, Round } from '../../program/meetings'
import type { CoreSpec, InstructionStream } from '../../program/program'
import type { IsOrdered } from './access'

/** A vector clock: for each pipe, how many of its instructions are sure to have ended. */
interface Clock {
  /** For this core's pipes. */
  own: number[]
  /** For all pipes, as of the core's last await. A core's awaits come in one order, so the later one knows more. */
  others: Float64Array | undefined
  awaits: number
}

/** What the cores of one walk share. */
export interface Walk {
  laneCount: number
  meetings: Meetings
  /** What the senders of each round knew between them. */
  knowledge: WeakMap<Round, Float64Array>
  onWork(core: OrderedCore, instruction: Instruction, tick: number, isOrdered: IsOrdered): void
}

const snapshot = ({ own, others, awaits }: Clock): Clock => ({ own: own.slice(), others, awaits })

function learn(clock: Clock, from: Clock): void {
  for (let pipe = 0; pipe < clock.own.length; pipe++)
    if (from.own[pipe] > clock.own[pipe]) clock.own[pipe] = from.own[pipe]
  if (from.awaits <= clock.awaits) return
  clock.others = from.others
  clock.awaits = from.awaits
}

/** Walks one core's instructions in an order that its flags allow, with no notion of time. */
export class OrderedCore {
  isDone = false
  private readonly clocks: Clock[]
  private readonly isOrdered: IsOrdered[]
  /** Instructions behind a wait whose set has not been read yet, with what the dispatcher knew of each. */
  private readonly backlogs: { instruction: Instruction; known: Clock }[][]
  private readonly sets: { instruction: Instruction; known: Clock }[][] = []
  private held: Instruction | undefined = undefined
  private round: Round | undefined = undefined

  constructor(
    private readonly walk: Walk,
    private readonly index: number,
    readonly spec: CoreSpec,
    readonly pipes: string[],
    readonly firstLane: number,
    private readonly stream: InstructionStream,
  ) {
    this.clocks = pipes.map(() => ({ own: pipes.map(() => 0), others: undefined, awaits: 0 }))
    this.backlogs = pipes.map(() => [])
    this.isOrdered = this.clocks.map(
      (clock) =>
        ({ lane, tick }) =>
          tick <=
          (lane >= firstLane && lane < firstLane + pipes.length
            ? clock.own[lane - firstLane]
            : (clock.others?.[lane] ?? 0)),
    )
  }

  /** Takes up to `limit` instructions. Returns how many it took. */
  advance(limit: number): number {
    for (let taken = 0; taken < limit; taken++) {
      const instruction = (this.held ??= this.stream.next())
      this.isDone = !instruction
      if (!instruction || !this.take(instruction)) return taken
      this.held = undefined
    }
    return limit
  }

  /** The sets that no wait has taken. */
  leftoverSets(): Instruction[] {
    return this.sets.flat().map(({ instruction }) => instruction)
  }

  private take(instruction: Instruction): boolean {
    const { pipe, kind } = instruction
    const dispatcher = this.clocks[DISPATCHER]
    if (kind === Kind.mark) return true
    if (this.backlogs[pipe].length > 0 || !this.perform(instruction, dispatcher)) {
      if (pipe === DISPATCHER) return false
      this.backlogs[pipe].push({ instruction, known: snapshot(dispatcher) })
    } else if (kind === Kind.set) {
      this.clearBacklogs()
    }
    return true
  }

  private clearBacklogs(): void {
    for (let moved = true; moved;) {
      moved = false
      for (const backlog of this.backlogs) {
        for (; backlog.length > 0 && this.perform(backlog[0].instruction, backlog[0].known); moved = true)
          backlog.shift()
      }
    }
  }

  private perform(instruction: Instruction, dispatcherKnew: Clock): boolean {
    const { kind, pipe, flag } = instruction
    const clock = this.clocks[pipe]
    learn(clock, dispatcherKnew)
    if (kind === Kind.work) {
      this.walk.onWork(this, instruction, ++clock.own[pipe], this.isOrdered[pipe])
    } else if (kind === Kind.set) {
      ;(this.sets[flag] ??= []).push({ instruction, known: snapshot(clock) })
    } else if (kind === Kind.wait) {
      const set = this.sets[flag]?.shift()
      if (!set) return false
      learn(clock, set.known)
    } else if (kind === Kind.barrier && pipe === DISPATCHER) {
      if (this.backlogs.some((backlog, other) => flag & (1 << other) && backlog.length > 0)) return false
      this.clocks.forEach((drained, other) => flag & (1 << other) && learn(clock, drained))
    } else if (kind === Kind.arrive) {
      this.tell(this.walk.meetings.arrive(instruction.channel!, this.index, this.spec.block, 0, 0, 0), clock)
    } else if (kind === Kind.await) {
      this.round ??= this.walk.meetings.join(instruction.channel!, this.index, this.spec.block)
      if (this.round.sendersLeft > 0) return false
      this.hear(this.walk.knowledge.get(this.round)!, clock)
      this.round = undefined
    }
    return true
  }

  private tell(round: Round, { own, others }: Clock): void {
    const known = this.walk.knowledge.get(round) ?? new Float64Array(this.walk.laneCount)
    this.walk.knowledge.set(round, known)
    if (others)
      for (let lane = 0; lane < known.length; lane++) known[lane] = Math.max(known[lane], others[lane])
    own.forEach((tick, pipe) => (known[this.firstLane + pipe] = Math.max(known[this.firstLane + pipe], tick)))
  }

  private hear(known: Float64Array, clock: Clock): void {
    const others = known.slice()
    if (clock.others)
      for (let lane = 0; lane < others.length; lane++)
        others[lane] = Math.max(others[lane], clock.others[lane])
    learn(clock, {
      own: this.pipes.map((_, pipe) => others[this.firstLane + pipe]),
      others,
      awaits: clock.awaits + 1,
    })
  }
}
