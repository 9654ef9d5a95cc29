import { InputError } from '../../errors'
import { Emitter } from '../../program/emitter'
import { DISPATCHER, Instruction, Kind, NO_RESOURCE, Work } from '../../program/instruction'
import { kernelRuntime } from '../../program/kernel-runtime'
import type { InstructionStream, StreamOptions } from '../../program/program'
import type { Operation } from './operation'

/** An operation that has been issued, and that others can be ordered against. */
export class Step {
  after: Step[] = []
  /** The step before it on its pipe, until it is released. */
  previous: Step | undefined = undefined
  instruction: Instruction | undefined = undefined
  isReleased = false
  /** A mask of the pipes that wait for it, and by pipe which of the sets of their flag is its own. */
  signals = 0
  readonly setNumbers: number[] = []

  constructor(
    readonly operation: Operation,
    readonly serial: number,
  ) {}
}

/**
 * Turns "this step comes after that one" into flags. A set belongs right behind its step, before anyone has asked
 * for it, so the latest `heldInstructions` are held back. A step older than that is signalled from the oldest held place.
 */
export class Sequencer implements InstructionStream {
  readonly emitter: Emitter
  /** By pipe. */
  readonly latest: (Step | undefined)[] = []
  private serial = 0
  private readonly unread: Step[] = []
  private readonly held: (Instruction | Step)[] = []
  private readonly ready: Instruction[] = []
  private lastReleased: Instruction | undefined = undefined
  /** By flag, of which each ordered pair of pipes has one. */
  private readonly flags: { name: string; sets: number; waits: number; awaitedSerial: number }[]

  constructor(
    options: StreamOptions,
    readonly pipes: string[],
    private readonly heldInstructions: number,
    body: (sequencer: Sequencer) => Iterator<void>,
  ) {
    this.flags = pipes.flatMap((from) =>
      pipes.map((to) => ({ name: `${from}_${to}`, sets: 0, waits: 0, awaitedSerial: 0 })),
    )
    this.emitter = new Emitter(options, () => body(this))
  }

  next(): Instruction | undefined {
    while (this.ready.length === 0) {
      while (this.held.length < this.heldInstructions && this.pull());
      const head = this.held.shift()
      if (!head) break
      if (head instanceof Step) this.release(head)
      else this.ready.push((this.lastReleased = head))
    }
    return this.ready.shift()
  }

  issue(operation: Operation): Step {
    const { pipe, name, work, reads, writes } = operation
    const step = new Step(operation, ++this.serial)
    step.previous = this.latest[pipe]
    this.latest[pipe] = step
    this.unread.push(step)
    work.write = writes[0]
    work.read = reads[0]
    work.read2 = reads[1]
    work.read3 = reads[2]
    const { site } = kernelRuntime
    kernelRuntime.site = operation.site
    this.emitter.work(pipe, name, work)
    kernelRuntime.site = site
    return step
  }

  /** Orders the step that was just issued behind an earlier one. */
  follow(before: Step | undefined, step: Step): void {
    if (!before) return
    const [from, to] = [before.operation.pipe, step.operation.pipe]
    const flag = this.flags[from * this.pipes.length + to]
    if (from === to || from === DISPATCHER || before.serial <= flag.awaitedSerial) return
    flag.awaitedSerial = before.serial
    this.link(before, step)
  }

  /** Orders any two steps, even against the order in which they were issued. */
  addEdge(before: Step, after: Step): void {
    if (after.isReleased)
      throw new InputError(
        `A dependency must be added within ${this.heldInstructions} operations of the one that waits.`,
      )
    const earlier = new Set([before])
    for (const step of earlier)
      for (const other of [step.previous, ...step.after]) if (other && !other.isReleased) earlier.add(other)
    if (earlier.has(after))
      throw new InputError(
        `This dependency closes a cycle: ${before.operation.name} already comes after ${after.operation.name}.`,
      )
    if (before.operation.pipe !== after.operation.pipe) this.link(before, after)
  }

  private link(before: Step, after: Step): void {
    const to = after.operation.pipe
    after.after.push(before)
    before.signals |= 1 << to
    if (before.isReleased && before.setNumbers[to] === undefined) this.signal(before, to)
  }

  private pull(): boolean {
    const instruction = this.emitter.next()
    if (!instruction) return false
    const step = instruction.work && this.unread.shift()
    if (step) step.instruction = instruction
    this.held.push(step ?? instruction)
    return true
  }

  private release(step: Step): void {
    if (step.isReleased) return
    while (!step.instruction) this.pull()
    if (step.previous) this.release(step.previous)
    for (const before of step.after) this.release(before)
    const instruction = (this.lastReleased = step.instruction)
    const { pipe } = instruction
    for (const before of step.after) {
      const number = before.operation.pipe * this.pipes.length + pipe
      const flag = this.flags[number]
      for (; flag.waits < before.setNumbers[pipe]; flag.waits++)
        this.addFlag(Kind.wait, pipe, number, instruction.site)
    }
    this.ready.push(instruction)
    this.addFurtherOperands(step.operation, instruction)
    for (let to = 0; to < this.pipes.length; to++) if (step.signals & (1 << to)) this.signal(step, to)
    step.isReleased = true
    step.previous = undefined
    step.after = []
  }

  /** An instruction names one result and three sources. Any others ride on instructions that cost nothing. */
  private addFurtherOperands({ reads, writes }: Operation, { pipe, name, site, scope }: Instruction): void {
    for (let part = 1; part < writes.length || 3 * part < reads.length; part++) {
      const [read, read2, read3] = reads.slice(3 * part)
      const instruction = new Instruction(Kind.work, pipe, name, site, scope)
      instruction.work = Object.assign(new Work(NO_RESOURCE, 0, 0), {
        write: writes[part],
        read,
        read2,
        read3,
      })
      this.ready.push(instruction)
    }
  }

  private signal(step: Step, to: number): void {
    const { pipe, site } = step.operation
    const number = pipe * this.pipes.length + to
    step.setNumbers[to] = ++this.flags[number].sets
    this.addFlag(Kind.set, pipe, number, site)
  }

  private addFlag(kind: Kind, pipe: number, flag: number, site: number): void {
    const instruction = new Instruction(kind, pipe, this.flags[flag].name, site, this.lastReleased!.scope)
    instruction.flag = flag
    this.ready.push(instruction)
  }
}
