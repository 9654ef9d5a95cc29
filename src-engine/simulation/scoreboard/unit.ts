import { NO_LINK } from '../../program/instruction'
import { CauseCode } from '../../run/recorder'
import { NO_SLICE, SliceFlag, type SliceIndex } from '../../run/timeline'
import { Timer } from '../event-queue'
import { PipeTally } from '../pipe-tally'
import type { Flow } from '../rate-class'
import type { Cluster } from './cluster'
import { CopyEngine } from './copy-engine'
import type { UnitQueue } from './decoder'
import { UNKNOWN, type Dependence, type Operation } from './operation'
import { Ring } from './ring'

/** Differences below this many cycles are rounding. */
const ROUNDING = 1e-6

type Obstacle = Dependence | 'load-tags' | 'in-order-commit' | undefined
const OBSTACLE_NAMES = { 'load-tags': 'load tags', 'in-order-commit': 'in-order commit' }

/** An execution unit. It takes each core's instructions in order, and of two cores the one that is ready first. */
export class Unit extends Timer implements Flow {
  readonly tally = new PipeTally()
  bytes = 0
  maxBytesPerNs = 0
  readonly onRate = undefined
  private freeAt = 0
  private freedBy: SliceIndex = NO_SLICE
  private running: Operation | undefined = undefined
  private runningFor: UnitQueue | undefined = undefined
  private startedAt = 0
  private readonly tagHolders: Ring<Operation>
  private readonly copyEngine: CopyEngine
  /** What the last call of `readyAt` found to come last, and its slice. */
  private obstacle: Obstacle = undefined
  private obstacleSlice: SliceIndex = NO_SLICE

  constructor(
    private readonly cluster: Cluster,
    private readonly name: string,
    private readonly queues: UnitQueue[],
    /** Called when the times of an instruction have become known. */
    private readonly onResolved: () => void,
  ) {
    super()
    this.tagHolders = new Ring(cluster.program.figures.loadTags)
    this.copyEngine = new CopyEngine(cluster, (now, contended) => this.finish(now, contended))
  }

  /** Books the next issue, if its time is known. */
  plan(): void {
    // With one core, nothing can overtake what is booked.
    if (this.running || (this.heapIndex >= 0 && this.queues.length === 1)) return
    const queue = this.readiest()
    if (!queue) return
    const { events } = this.cluster
    const at = Math.max(this.readyAt(queue.waiting[0]), this.freeAt, events.nowNs)
    if (at !== UNKNOWN && (this.heapIndex < 0 || at < this.dueNs)) events.schedule(this, at)
  }

  fire(now: number): void {
    const { cluster } = this
    const queue = this.readiest()!
    const operation = queue.waiting.shift()!
    const { work, instruction } = operation
    this.recordStart(operation, queue, now)
    operation.dependences.length = 0
    queue.freedAt.push(now)
    queue.freedBy.push(operation.slice)
    this.running = operation
    this.runningFor = queue
    this.startedAt = now
    if (work.role === 'load')
      for (let tag = 0; tag < work.target!.count; tag++) this.tagHolders.push(operation)
    const conflicts = work.conflictCycles > 0 && cluster.effects.has('port-conflicts')
    if (conflicts) cluster.felt.add('port-conflicts')
    const holdCycles = work.holdCycles + (conflicts ? work.conflictCycles : 0)
    if (work.link === NO_LINK) return this.finish(now + holdCycles, 0)
    cluster.linkUsage[work.link].bytes += work.linkBytes * instruction.scope.weight
    if (work.role === 'copy') {
      this.copyEngine.begin(work, now)
    } else {
      this.bytes = work.linkBytes
      this.maxBytesPerNs = work.linkBytes / holdCycles
      cluster.links[work.link].join(this, now)
    }
    this.onResolved()
  }

  onCrossed(now: number): void {
    this.finish(now, now - this.startedAt - this.bytes / this.maxBytesPerNs)
  }

  private finish(endAt: number, contendedCycles: number): void {
    const [operation, queue] = [this.running!, this.runningFor!]
    const { work, instruction } = operation
    const { cycleNs } = this.cluster
    const contendedNs = contendedCycles > ROUNDING ? contendedCycles * cycleNs : 0
    operation.readAt = Math.min(this.startedAt + work.readCycles, endAt)
    operation.landedAt = endAt + work.latencyCycles
    this.tally.addWork(work, (endAt - this.startedAt) * cycleNs, instruction.scope.weight)
    this.tally.waitNs[CauseCode.link] += contendedNs * instruction.scope.weight
    queue.decoder.recorder?.end(operation.slice, endAt * cycleNs, contendedNs)
    this.running = undefined
    this.freeAt = queue.doneAt = endAt
    this.freedBy = operation.slice
    queue.decoder.resolve(operation)
    this.onResolved()
  }

  private readiest(): UnitQueue | undefined {
    const { queues } = this
    if (queues.length === 1) return queues[0].waiting.length > 0 ? queues[0] : undefined
    let best: UnitQueue | undefined
    let bestAt = UNKNOWN
    for (const queue of queues) {
      // A core that has just been served goes to the back.
      const at = queue.waiting.length > 0 ? Math.max(this.readyAt(queue.waiting[0]), queue.doneAt) : UNKNOWN
      if (at < bestAt) [best, bestAt] = [queue, at]
    }
    return best
  }

  /** When all but the unit itself lets the operation start. */
  private readyAt(operation: Operation): number {
    const { effects } = this.cluster
    const { role, target } = operation.work
    let at = operation.decodedAt
    this.obstacle = undefined
    for (const dependence of operation.dependences) {
      const { on, kind } = dependence
      const clearAt = kind === 'WAR' ? on.readAt : on.landedAt
      if (clearAt <= at || (role === 'matrix' && on.work.role === role && !effects.has('accumulation')))
        continue
      at = clearAt
      this.blame(dependence, on.slice)
    }
    if (role === 'load' && effects.has('load-tags')) {
      for (let tag = 0; tag < target!.count; tag++) {
        const holder = this.tagHolders.oldest(tag)
        if (!holder || holder.landedAt <= at) continue
        at = holder.landedAt
        this.blame('load-tags', holder.slice)
      }
    } else if (role === 'copy' && effects.has('in-order-commit') && operation.committedAt > at) {
      at = operation.committedAt
      this.blame('in-order-commit', operation.committedBy)
    }
    return at
  }

  private blame(obstacle: Obstacle, slice: SliceIndex): void {
    this.obstacle = obstacle
    this.obstacleSlice = slice
  }

  private recordStart(operation: Operation, queue: UnitQueue, now: number): void {
    const { cluster, freeAt } = this
    const { instruction, ordinal, decodedAt, work } = operation
    const { site, scope, pipe } = instruction
    const { cycleNs } = cluster
    const { recorder } = queue.decoder
    const obstacle = this.readyAt(operation) > freeAt + ROUNDING ? this.obstacle : undefined
    let cause = decodedAt > freeAt ? CauseCode.dispatch : CauseCode.pipe
    let enabler = decodedAt > freeAt ? operation.decodedBy : this.freedBy
    if (obstacle) {
      const idleCycles = (now - Math.max(freeAt, decodedAt)) * scope.weight
      enabler = this.obstacleSlice
      if (typeof obstacle === 'string') {
        cause = obstacle === 'load-tags' ? CauseCode.queue : CauseCode.barrier
        cluster.felt.add(obstacle)
      } else {
        cause = CauseCode.register
        const producer = work.role === 'matrix' ? obstacle.on.work.role : undefined
        if (producer === 'matrix') cluster.felt.add('accumulation')
        if (producer === 'load') cluster.operandStallCycles += idleCycles
      }
      this.tally.waitNs[cause] += idleCycles * cycleNs
    }
    if (!recorder) return
    const from = Math.max(queue.doneAt, decodedAt)
    if (now > from + ROUNDING) {
      const what = { name: this.nameOf(obstacle), site, scope }
      enabler = recorder.add(
        pipe,
        what,
        ordinal,
        from * cycleNs,
        (now - from) * cycleNs,
        cause,
        enabler,
        SliceFlag.wait,
      )
    }
    operation.slice = recorder.add(pipe, instruction, ordinal, now * cycleNs, 0, cause, enabler)
  }

  private nameOf(obstacle: Obstacle): string {
    if (!obstacle) return `${this.name} busy with the other core`
    return typeof obstacle === 'string' ? OBSTACLE_NAMES[obstacle] : `${obstacle.kind} r${obstacle.register}`
  }
}
