import { sum } from '../../arithmetic'
import { cycleNsOf } from '../../chips/schema'
import { blockNameOf, type ScoreboardProgram } from '../../program/scoreboard/program'
import { CauseCode, Recorder } from '../../run/recorder'
import { NO_SLICE } from '../../run/timeline'
import type { Prediction, PredictionOptions } from '../verrocchio'
import { demandOf, type Demand } from './demand'

export interface ScoreboardPrediction extends Prediction {
  /** By core. */
  demands: Demand[]
}

interface Bound {
  lane: string
  name: string
  cycles: number
}

function boundsOf(program: ScoreboardProgram, own: Demand[], all: Demand[]): Bound[] {
  const { chip, cores } = program
  const most = (cycles: (demand: Demand) => number): number => Math.max(...own.map(cycles))
  return [
    ...chip.cores[cores[0].kind].pipes.map((lane, pipe) => ({
      lane,
      name: 'instructions x interval',
      cycles:
        pipe === 0
          ? most(({ busyCycles }) => busyCycles[0])
          : sum(own.map(({ busyCycles }) => busyCycles[pipe])),
    })),
    { lane: 'registers', name: 'reloads x round trip', cycles: most(({ reload }) => reload.cycles) },
    {
      lane: 'buffers',
      name: 'copy time / (buffers - 1)',
      cycles: most((demand) => demand.overlappedCopyCycles),
    },
    ...Object.entries(chip.links).map(([lane, { bytesPerNs }], link) => ({
      lane,
      name: 'bytes / bandwidth',
      cycles: sum(all.map(({ linkBytes }) => linkBytes[link])) / bytesPerNs / cycleNsOf(chip),
    })),
  ]
}

/** The copies that nothing overlaps, and then the largest of the steady-state bounds. */
export function predictScoreboard(
  program: ScoreboardProgram,
  options: PredictionOptions,
): ScoreboardPrediction {
  const { sampling, onProgress: onBatch, maxSlices } = options
  const { chip, cores, launchNs } = program
  const cycleNs = cycleNsOf(chip)
  const recorder = maxSlices ? new Recorder() : undefined
  const demands = cores.map((_, core) => demandOf(program, core, { sampling, onBatch }))
  let timeNs = launchNs
  for (const [block, own] of Map.groupBy(demands, (_, core) => cores[core].block)) {
    const serialCycles = Math.max(...own.map(({ serialCopyCycles }) => serialCopyCycles))
    const copying = [chip.cores[cores[0].kind].pipes[0], ...Object.values(chip.paths).map(({ pipe }) => pipe)]
    const bars = [
      { lane: 'exposed copies', name: 'copy time', cycles: serialCycles, from: 0 },
      // The decoder, the copy engine and the links also do the exposed copies.
      ...boundsOf(program, own, demands).map((bound) => ({
        ...bound,
        from: bound.lane in chip.links || copying.includes(bound.lane) ? 0 : serialCycles,
      })),
    ].filter(({ cycles }) => cycles > 0)
    const lanes = recorder?.addCore(
      blockNameOf(block),
      bars.map(({ lane }) => lane),
      bars.length,
    )
    bars.forEach(({ name, cycles, from }, lane) => {
      const what = { name, site: 0, scope: { weight: 1 } }
      lanes?.add(lane, what, lane, launchNs + from * cycleNs, cycles * cycleNs, CauseCode.none, NO_SLICE)
      timeNs = Math.max(timeNs, launchNs + (from + cycles) * cycleNs)
    })
  }
  return { timeNs, withoutSkewNs: timeNs, demands, recording: recorder?.finish(timeNs) }
}
