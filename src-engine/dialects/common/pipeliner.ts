import type { RangeOptions } from '../../program/emitter'
import { DISPATCHER } from '../../program/instruction'
import { kernelRuntime } from '../../program/kernel-runtime'
import { Dependences } from './dependences'
import type { LocalMemory } from './local-memory'
import type { LoopReport } from './loop-report'
import { overlaps, type Operation } from './operation'
import { SecondBuffers } from './second-buffers'
import type { Sequencer } from './sequencer'

const [LOAD, COMPUTE, STORE] = [0, 1, 2]
const MAX_ITERATION_OPERATIONS = 4096

export interface Iteration {
  index: number
  operations: Operation[]
}

/** A compiler's own conditions: why a loop cannot be pipelined, given its first two iterations and its latest. */
export type Objection = (latest: Iteration, first: Iteration, second?: Iteration) => string | undefined

class Loop {
  /** Why it is not pipelined, or no longer. */
  reason: string | undefined = undefined
  hasInnerLoop = false
  seenStages = 0
  captured: Operation[] = []
  readonly early: Iteration[] = []
  readonly buffers = new SecondBuffers()
  /** The stages that are still to be issued, of the last two iterations. */
  underWay: Operation[][][] = []
  /** The last iteration, if it ran on the second buffers. */
  onSecondBuffers: Operation[] | undefined = undefined

  constructor(
    readonly site: number,
    public isWanted: boolean,
  ) {}
}

function stageOf({ reads, writes }: Operation): number {
  if (writes.some(({ space }) => space.scope !== 'core')) return STORE
  return reads.some(({ space }) => space.scope !== 'core') ? LOAD : COMPUTE
}

/** Software pipelining as the loop streams by: step i stores iteration i - 2, loads i and computes i - 1. */
export class Pipeliner {
  private readonly dependences: Dependences
  private loop: Loop | undefined = undefined

  constructor(
    private readonly sequencer: Sequencer,
    private readonly memories: LocalMemory[],
    private readonly report: LoopReport,
    private readonly objection: Objection = () => undefined,
  ) {
    this.dependences = new Dependences(sequencer)
  }

  /** Asks for the innermost open loop to be pipelined. Returns whether there is one. */
  enable(): boolean {
    if (this.loop) this.loop.isWanted = true
    return this.loop !== undefined
  }

  issue(operation: Operation): void {
    const { loop } = this
    if (loop) loop.seenStages |= 1 << stageOf(operation)
    if (operation.pipe === DISPATCHER) this.interrupt('it does scalar work on memory')
    if (!loop?.isWanted || loop.reason) return this.dependences.issue(operation)
    if (loop.captured.push(operation) > MAX_ITERATION_OPERATIONS) this.interrupt('its body is too long')
  }

  /** Ends the pipelining of the open loop, and issues all that it holds back. */
  interrupt(reason: string): void {
    const { loop } = this
    if (!loop || loop.reason) return
    loop.reason = reason
    this.drain(loop)
  }

  /** An inner loop takes the pipelining over from the one around it. Buffers declared in a body last one iteration. */
  range(count: number, options: RangeOptions | undefined, isWanted: boolean): Iterable<number> {
    return this.iterate(this.sequencer.emitter.range(count, options), count, kernelRuntime.site, isWanted)
  }

  private *iterate(
    indices: Iterable<number>,
    count: number,
    site: number,
    isWanted: boolean,
  ): Generator<number> {
    const outer = this.loop
    if (outer) outer.hasInnerLoop = true
    this.interrupt('it holds another loop')
    const loop = (this.loop = new Loop(site, isWanted || Boolean(outer?.isWanted)))
    loop.reason = this.report.knownRefusal(site)
    const declared = this.memories.map(({ buffers }) => buffers.length)
    try {
      for (const index of indices) {
        yield index
        if (loop.captured.length > 0) this.endIteration(loop, { index, operations: loop.captured })
        for (let at = 0; at < declared.length; at++) this.memories[at].buffers.length = declared[at]
      }
    } finally {
      this.drain(loop)
      this.loop = outer
    }
    const couldOverlap = count > 1 && !loop.hasInnerLoop && (loop.seenStages & (loop.seenStages - 1)) !== 0
    if (couldOverlap && loop.isWanted === (loop.reason !== undefined)) this.report.note(site, loop.reason)
  }

  private endIteration(loop: Loop, iteration: Iteration): void {
    const { operations } = iteration
    const isFirst = loop.early.length === 0
    if (loop.early.length < 2) loop.early.push(iteration)
    const reason =
      this.objection(iteration, loop.early[0], loop.early[1]) ?? this.obstacle(loop, operations, isFirst)
    if (reason) return this.interrupt(reason)
    loop.captured = []
    loop.onSecondBuffers = isFirst || loop.onSecondBuffers ? undefined : operations
    const stages: Operation[][] = [[], [], []]
    for (const operation of operations)
      stages[stageOf(operation)].push(loop.onSecondBuffers ? loop.buffers.moved(operation) : operation)
    const [last, beforeLast] = loop.underWay
    for (const stage of [beforeLast?.[STORE], stages[LOAD], last?.[COMPUTE]])
      for (const operation of stage?.splice(0) ?? []) this.dependences.issue(operation)
    loop.underWay = last ? [stages, last] : [stages]
  }

  /** What would make the reordered loop compute something else. */
  private obstacle(
    { buffers, underWay }: Loop,
    operations: Operation[],
    isFirst: boolean,
  ): string | undefined {
    const stages = operations.map(stageOf)
    if (stages.some((stage, at) => stage < stages[at - 1]))
      return 'its body is not in the order load, compute, store'
    if (stages.every((stage) => stage === stages[0])) return 'an iteration has only one stage'
    const stored = underWay.flatMap((earlier) => earlier[STORE].flatMap(({ writes }) => writes))
    for (const [at, { reads, writes }] of operations.entries()) {
      if (stages[at] === COMPUTE) continue
      if (stages[at] === LOAD && stored.some((region) => overlaps(region, reads[0])))
        return 'it loads what the iteration before stores'
      for (const region of [...reads, ...writes].filter(({ space }) => space.scope === 'core')) {
        if (!isFirst && !buffers.holds(region)) return 'its copies change buffers between iterations'
        if (!buffers.add(region, this.memories)) return `${region.space.name} has no room for second buffers`
      }
    }
    return buffers.carriesData(operations)
      ? 'a buffer that it loads or stores carries data from one iteration to the next'
      : undefined
  }

  private drain(loop: Loop): void {
    const pending = loop.underWay.reverse().flat(2)
    const last = pending.at(-1)?.work
    const { apply } = last ?? {}
    if (last && apply && loop.onSecondBuffers) {
      const bringBack = loop.buffers.bringBack(loop.onSecondBuffers.flatMap(({ writes }) => writes))
      last.apply = (memory) => {
        apply(memory)
        bringBack(memory)
      }
    }
    for (const operation of [...pending, ...loop.captured]) this.dependences.issue(operation)
    loop.underWay = []
    loop.captured = []
  }
}
