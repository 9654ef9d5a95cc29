import type { Chip } from '../../chips/schema'
import type { Experiment } from '../../profiling/experiment'
import { Deadlock } from '../../program/deadlock'
import type { Effects } from '../../program/effects'
import type { Instruction } from '../../program/instruction'
import type { Space } from '../../program/memory'
import { pipesOf, type QueuedProgram } from '../../program/program'
import type { Usage } from '../../run/usage'
import type { Simulation } from '../../simulation/simulate'
import { EditLog, type LineEdits } from '../rewrite/edits'
import { traceBuffers, type BufferUse } from '../rewrite/lifetimes'
import { dropFullBarriers, isFlag, synchronise } from '../rewrite/synchronise'
import type { Component } from '../roofline/component'
import { BUDGET_INSTRUCTIONS, holdSample, replaying, type Sample } from './sample'

const STAGE = 'Trying remedies'

/** One core's instructions without their flags, to those that should run in their place. */
export type Rewrite = (list: Instruction[], edits: EditLog, core: number) => Instruction[]
/** An instruction's stand-in with other costs, or undefined to leave it. */
export type Recost = (instruction: Instruction, core: number) => Instruction | undefined

/** What a change saves, on the scale of the whole run, and the lines that it touched, the largest first. */
export interface Outcome {
  gainNs: number
  lines: LineEdits[]
}

interface Conditions {
  withoutEffect?: string
  chip?: Chip
  /** For a change that also reorders the work: take the time of the busiest pipe or link. */
  overlapsFully?: boolean
}

const busiestNs = ({ pipes, links }: Usage): number =>
  Math.max(
    ...pipes.map(({ activeNs, waitNs }) => activeNs - (waitNs.link ?? 0)),
    ...links.map(({ bytes, peakBytesPerNs }) => bytes / peakBytesPerNs),
  )

/** Simulates changes to a sample of a program, and compares each with the same sample unchanged. */
export class WhatIf {
  readonly program: QueuedProgram
  /** By core, without flags. */
  readonly bare: Instruction[][]
  /** The tensors that no instruction writes. */
  readonly readOnly: Set<Space>
  /** Of the run's blocks, and so of its traffic. */
  readonly share: number
  private readonly streams: Instruction[][]
  private readonly sampleNs: number
  private readonly bufferUses: BufferUse[] = []
  private barriersDropped: Outcome | undefined
  private resynchronisedGainNs: number | undefined

  constructor(
    private readonly experiment: Experiment,
    { program, streams, share }: Sample,
    private readonly runNs: number,
  ) {
    this.program = program
    this.streams = streams
    this.share = share
    this.bare = streams.map((list) => list.filter((instruction) => !isFlag(instruction)))
    this.readOnly = new Set(this.program.tensors.map(({ space }) => space))
    for (const list of this.bare)
      for (const { work } of list) if (work?.write) this.readOnly.delete(work.write.space)
    this.sampleNs = this.simulate(streams).timeNs
  }

  /** Undefined where even the sparsest sample is too long, or cannot run on its own. */
  static of(experiment: Experiment, runNs: number): WhatIf | undefined {
    const program = experiment.program as QueuedProgram
    const onBatch = (): void => experiment.progress(STAGE)
    const { sampling } = experiment.machine.chooseSampling(program, BUDGET_INSTRUCTIONS, onBatch)
    for (const candidate of sampling ? [sampling, undefined] : [undefined]) {
      const sample = holdSample(program, { sampling: candidate, onBatch })
      try {
        return sample && new WhatIf(experiment, sample, runNs)
      } catch (error) {
        if (!(error instanceof Deadlock)) throw error
      }
    }
    return undefined
  }

  pipeName(core: number, { pipe }: Instruction): string {
    return pipesOf(this.program, this.program.cores[core])[pipe]
  }

  runsOn({ coreKind, pipe }: Component, instruction: Instruction, core: number): boolean {
    return this.program.cores[core].kind === coreKind && this.pipeName(core, instruction) === pipe
  }

  bufferUse(core: number): BufferUse {
    return (this.bufferUses[core] ??= traceBuffers(this.bare[core]))
  }

  /** What the fewest flags that the kernel needs would save over those that it has. */
  get flagGainNs(): number {
    return (this.resynchronisedGainNs ??= this.gainNs(this.simulate(this.synchronised(this.bare))))
  }

  get withoutBarriers(): Outcome {
    return (this.barriersDropped ??= this.rewritten(dropFullBarriers))
  }

  synchronised(lists: Instruction[][]): Instruction[][] {
    const { program, readOnly } = this
    return lists.map((list, core) => synchronise(list, pipesOf(program, program.cores[core]), readOnly))
  }

  /** Both sides get the fewest flags that they need, so the gain is that of the rewrite alone. It is simulated when first read. */
  rewritten(rewrite: Rewrite): Outcome {
    const edits = new EditLog(1 / this.share)
    const lists = this.bare.map((list, core) => rewrite(list, edits, core))
    const { lines } = edits
    const measure = (): number => this.gainNs(this.simulate(this.synchronised(lists))) - this.flagGainNs
    let gainNs = lines.length === 0 ? 0 : undefined
    return {
      lines,
      get gainNs() {
        return (gainNs ??= measure())
      },
    }
  }

  /** The same instructions at other costs. An edit's size is the work's former time. */
  recosted(recost: Recost, { withoutEffect, chip, overlapsFully }: Conditions = {}): Outcome {
    const edits = new EditLog(1 / this.share)
    const streams = this.streams.map((list, core) =>
      list.map((instruction) => {
        const changed = instruction.work && recost(instruction, core)
        if (changed) edits.note(instruction, instruction.work!.initNs + instruction.work!.workNs)
        return changed ?? instruction
      }),
    )
    const { lines } = edits
    if (lines.length === 0 && !chip) return { gainNs: 0, lines }
    const effects = new Set([...this.experiment.effects].filter((effect) => effect !== withoutEffect))
    const { timeNs, usage } = this.simulate(streams, effects, chip)
    const leastNs = overlapsFully ? Math.min(timeNs, this.program.launchNs + busiestNs(usage)) : timeNs
    return { gainNs: this.gainNs({ timeNs: leastNs }), lines }
  }

  private gainNs({ timeNs }: { timeNs: number }): number {
    return ((this.sampleNs - timeNs) * this.runNs) / this.sampleNs
  }

  private simulate(
    streams: Instruction[][],
    effects: Effects = this.experiment.effects,
    chip = this.program.chip,
  ): Simulation {
    this.experiment.progress(STAGE)
    return this.experiment.machine.simulate({ ...replaying(this.program, streams), chip }, { effects })
  }
}
