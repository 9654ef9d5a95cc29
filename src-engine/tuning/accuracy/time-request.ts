import { sum } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import type { LoadedKernel } from '../../dialects/load-kernel'
import { Experiment } from '../../profiling/experiment'
import { settingOf, type ProfileRequest } from '../../profiling/profile'
import type { Program } from '../../program/program'
import { startedFrom } from '../../program/start-state'
import type { Usage } from '../../run/usage'

/** How the engine reaches kernel and chip files. */
export interface Catalog {
  kernel(idOrPath: string): LoadedKernel
  chip(idOrPath: string, overrides?: ProfileRequest['overrides']): Chip
}

export interface Timing {
  simulatedUs: number
  predictedUs?: number
  rooflineUs: number
  /** The kinds of core and the paths that took part. */
  used: Set<string>
}

export interface TimingOptions {
  budgetInstructions?: number
  /** For a program of which the first budget allows only the thinnest sample, with no time to refill the cache. */
  roomyBudgetInstructions?: number
  predict?: boolean
  onProgress?: () => void
}

/** The longer of the arithmetic at the peak of all cores, and of one pass over the tensors at the memory's peak. */
function rooflineNs({ chip, tensors }: Program, { pipes, links }: Usage): number {
  const busyNs = new Map<string, number>()
  for (const { coreKind, pipe, resources } of pipes) {
    const idealNs = sum(
      resources.filter(({ unit }) => unit === 'op').map((use) => use.amount / use.peakPerNs),
    )
    const key = `${coreKind} ${pipe}`
    busyNs.set(key, (busyNs.get(key) ?? 0) + idealNs / (chip.cores[coreKind]?.count ?? pipes.length))
  }
  const memory = Object.values(chip.paths).find(({ link }) => link && chip.links[link].scope === 'chip')?.link
  const tensorBytes = sum(tensors.filter(({ role }) => role !== 'workspace').map(({ space }) => space.bytes))
  const trafficNs = memory
    ? [tensorBytes / chip.links[memory].bytesPerNs]
    : links.map(({ bytes, peakBytesPerNs }) => bytes / peakBytesPerNs)
  return [...busyNs.values(), ...trafficNs].reduce((longest, ns) => Math.max(longest, ns), 0)
}

/** The times of a request, with nothing recorded. */
export function timeRequest(
  loaded: LoadedKernel,
  chip: Chip,
  request: ProfileRequest,
  { budgetInstructions, roomyBudgetInstructions, predict, onProgress }: TimingOptions = {},
): Timing {
  return loaded.guard(() => {
    const { without, exact, start } = request
    const program = startedFrom(loaded.kernel.compile(settingOf(loaded, chip, request)), start)
    let experiment = new Experiment(program, { without, budgetInstructions, onProgress })
    if (roomyBudgetInstructions && experiment.sampling?.ratio === Infinity)
      experiment = new Experiment(program, {
        without,
        budgetInstructions: roomyBudgetInstructions,
        onProgress,
      })
    const { timeNs, usage } = experiment.simulate({ exact })
    return {
      simulatedUs: timeNs / 1000,
      predictedUs: predict ? experiment.predict({ exact }).timeNs / 1000 : undefined,
      rooflineUs: rooflineNs(program, usage) / 1000,
      used: new Set(
        usage.pipes.flatMap(({ coreKind, resources }) => [coreKind, ...resources.map(({ name }) => name)]),
      ),
    }
  })
}
