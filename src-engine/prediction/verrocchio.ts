import { Deadlock } from '../program/deadlock'
import type { Effects } from '../program/effects'
import { Meetings } from '../program/meetings'
import { linkNamesOf, pipesOf, type QueuedProgram } from '../program/program'
import type { Sampling } from '../program/sampling'
import { Recorder, type Recording } from '../run/recorder'
import { Bus, type BusTransfer } from './bus'
import { ModelCore, type ModelSurroundings } from './model-core'
import { allCoresNs } from './multi-core'

export interface PredictionOptions {
  /** Of all effects, Verrocchio knows only core skew. */
  effects: Effects
  sampling?: Sampling
  /** Record a timeline of at most so many slices. */
  maxSlices?: number
  onProgress?: () => void
}

export interface Prediction {
  /** Task time, launch included. */
  timeNs: number
  /** The same with all cores starting together. */
  withoutSkewNs: number
  recording?: Recording
}

/** The time of block 0 when `sharers` blocks like it divide every chip-wide link. */
function representativeNs(
  program: QueuedProgram,
  sharers: number,
  options: PredictionOptions,
  recorder?: Recorder,
): number {
  const linkNames = linkNamesOf(program.chip)
  const buses = Object.entries(program.chip.links).map(([name, { bytesPerNs, scope }]) => {
    const parts = scope === 'chip' ? sharers : 1
    const onRate = recorder?.addLinkCounter(name)
    return new Bus(bytesPerNs / parts, onRate && ((timeNs, rate) => onRate(timeNs, rate * parts)))
  })
  /** Latest first. */
  const booked: { atNs: number; link: number; transfer: BusTransfer }[] = []
  const shares = new Map<string, BusTransfer['onRate']>()
  const surroundings: ModelSurroundings = {
    meetings: new Meetings(1),
    book(core, pipe, link, atNs, transfer) {
      if (recorder) {
        const key = `${core.index} ${pipe} ${link}`
        if (!shares.has(key))
          shares.set(key, recorder.addShare(linkNames[link], core.name, core.pipeNames[pipe]))
        transfer.onRate = shares.get(key)
      }
      if (booked.push({ atNs, link, transfer }) > 1) booked.sort((a, b) => b.atNs - a.atNs)
    },
  }
  const representatives = [...program.cores.entries()].filter(([, { block }]) => block === 0)
  const cores = representatives.map(([index, spec]) => {
    const pipes = pipesOf(program, spec)
    const stream = program.open(index, { sampling: options.sampling, onBatch: options.onProgress })
    const coreRecorder = recorder?.addCore(
      spec.name,
      pipes,
      Math.ceil(options.maxSlices! / representatives.length),
    )
    return new ModelCore(index, spec.name, pipes, program.launchNs, stream, surroundings, coreRecorder)
  })

  for (;;) {
    for (let moved = true; moved;) {
      moved = false
      for (const core of cores) if (core.settle() && cores.length > 1) moved = true
    }
    let next: Bus | undefined
    for (const bus of buses) if (bus.nextEndNs < (next?.nextEndNs ?? Infinity)) next = bus
    const start = booked.at(-1)
    if (start && start.atNs < (next?.nextEndNs ?? Infinity))
      buses[start.link].start(booked.pop()!.transfer, start.atNs)
    else if (next) next.endNext()
    else break
  }
  const stuck = cores.flatMap((core) => core.stuckPipes())
  if (stuck.length > 0) throw new Deadlock(stuck)
  return Math.max(...cores.map(({ endNs }) => endNs))
}

/** Verrocchio (Tang and Wang, JPDC 175, 2023): one representative core, and a formula for the others. */
export function predict(program: QueuedProgram, options: PredictionOptions): Prediction {
  const { blocks, cores } = program
  const recorder = options.maxSlices ? new Recorder() : undefined
  const withoutSkewNs = representativeNs(program, blocks, options, recorder)
  const lastBlockStartNs = Math.min(
    ...cores.filter(({ block }) => block === blocks - 1).map(({ startNs }) => startNs),
  )
  const gapNs = options.effects.has('skew') && blocks > 1 ? lastBlockStartNs / (blocks - 1) : 0
  const timeNs =
    gapNs > 0
      ? allCoresNs(blocks, gapNs, representativeNs(program, 1, options), withoutSkewNs)
      : withoutSkewNs
  return { timeNs, withoutSkewNs, recording: recorder?.finish(timeNs) }
}
