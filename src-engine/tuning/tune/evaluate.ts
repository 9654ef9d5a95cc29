import type { Chip } from '../../chips/schema'
import type { LoadedKernel } from '../../dialects/load-kernel'
import { InputError } from '../../errors'
import { Experiment, type ExperimentOptions } from '../../profiling/experiment'
import { settingOf, type ProfileRequest } from '../../profiling/profile'
import type { Params } from '../../program/params'

export interface TunePoint {
  /** The values of the searched parameters. */
  params: Params
  /** Why the kernel or the chip does not allow it. */
  refusal?: string
  /** From a sparse sample of the loops: with every byte from memory, and with every byte from the cache. */
  predictedUs?: number
  predictedCachedUs?: number
  /** Of a point that was not simulated: the predictions, corrected by the simulated points around it. */
  estimatedUs?: number
  simulatedUs?: number
  extrapolated?: boolean
}

export type Stage = 'screen' | 'simulate'

export interface OpenedRequest {
  loaded: LoadedKernel
  chip: Chip
  request: ProfileRequest
}

/** Prediction knows no cache, so a cache that always hits is modelled as memory that is as fast as the cache. */
function withCacheRate(chip: Chip): Chip | undefined {
  if (!chip.cache) return undefined
  const cacheRate = chip.links[chip.cache.link].bytesPerNs
  const links = Object.entries(chip.links).map(([name, link]) => [
    name,
    { ...link, bytesPerNs: Math.max(link.bytesPerNs, cacheRate) },
  ])
  return { ...chip, links: Object.fromEntries(links) }
}

function measure(
  { loaded, chip, request }: OpenedRequest,
  stage: Stage,
  onProgress?: () => void,
): Partial<TunePoint> {
  const setting = settingOf(loaded, chip, request)
  const experimentOn = (chip: Chip, options?: ExperimentOptions): Experiment =>
    new Experiment(loaded.kernel.compile({ ...setting, chip }), {
      without: request.without,
      onProgress,
      ...options,
    })
  if (stage === 'simulate') {
    const { timeNs, extrapolated } = experimentOn(chip).simulate({ exact: request.exact })
    return { simulatedUs: timeNs / 1000, extrapolated }
  }
  const sparsest = { budgetInstructions: 1 }
  const uncached = experimentOn(chip, sparsest)
  const predictedUs = uncached.predict().timeNs / 1000
  const cached = uncached.effects.has('l2') ? withCacheRate(chip) : undefined
  return { predictedUs, predictedCachedUs: cached && experimentOn(cached, sparsest).predict().timeNs / 1000 }
}

/** The point with what this stage finds out about it. */
export function evaluate(
  opened: OpenedRequest,
  point: TunePoint,
  stage: Stage,
  onProgress?: () => void,
): TunePoint {
  const request = { ...opened.request, params: { ...opened.request.params, ...point.params } }
  try {
    return { ...point, ...opened.loaded.guard(() => measure({ ...opened, request }, stage, onProgress)) }
  } catch (error) {
    if (error instanceof InputError) return { params: point.params, refusal: error.message }
    throw error
  }
}
