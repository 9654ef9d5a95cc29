import type { Chip } from '../../chips/schema'
import type { LoadedKernel } from '../../dialects/load-kernel'
import { InputError, unknownName } from '../../errors'
import type { ProgressListener } from '../experiment'
import { settingOf, type ProfileRequest } from '../profile'
import { sweep, type SweepPoint } from '../sweep'

/** By default the sizes double from 1/128 of the request's up to four times it. */
const DOUBLINGS = [-7, -6, -5, -4, -3, -2, -1, 0, 1, 2]
/** Times that differ by less count as equal. */
const SAME_TIME = 1e-6

export interface CrossoverQuestion {
  /** The size. By default the kernel's first whole number. */
  param?: string
  values?: number[]
  /** The first is the baseline. By default all. */
  variants?: string[]
}

/** Where a variant's time crosses the baseline's, on a straight line between two sizes that were simulated. */
export interface Crossover {
  value: number
  us: number
  /** What the variant is at larger sizes. */
  becomes: 'faster' | 'slower'
}

export interface LatencyCurves {
  param: string
  curves: { variant: string; points: SweepPoint[]; crossovers: Crossover[] }[]
}

function crossoversOf(baseline: SweepPoint[], points: SweepPoint[]): Crossover[] {
  const leads = points
    .map(({ value, simulatedUs: us = NaN }, at) => ({
      value: Number(value),
      us,
      leadUs: (baseline[at].simulatedUs ?? NaN) - us,
    }))
    .filter(({ us, leadUs }) => Math.abs(leadUs) > us * SAME_TIME)
  return leads.slice(1).flatMap((after, at): Crossover[] => {
    const before = leads[at]
    if (before.leadUs > 0 === after.leadUs > 0) return []
    const share = before.leadUs / (before.leadUs - after.leadUs)
    const value = Math.round(before.value + share * (after.value - before.value))
    return [
      {
        value,
        us: before.us + share * (after.us - before.us),
        becomes: after.leadUs > 0 ? 'faster' : 'slower',
      },
    ]
  })
}

/** The time of each variant against the size of the message. */
export function latencyCurves(
  loaded: LoadedKernel,
  chip: Chip,
  request: ProfileRequest,
  question: CrossoverQuestion,
  onProgress?: ProgressListener,
): LatencyCurves {
  const { kernel } = loaded
  const sizeNames = Object.keys(kernel.params).filter((name) =>
    ['int', 'real'].includes(kernel.params[name].type),
  )
  const { param = sizeNames[0], variants = Object.keys(kernel.variants) } = question
  if (param === undefined) throw new InputError('This kernel has no size to vary.')
  if (!sizeNames.includes(param)) throw unknownName('size parameter', param, sizeNames)
  const unknown = variants.find((variant) => !Object.hasOwn(kernel.variants, variant))
  if (unknown !== undefined) throw unknownName('variant', unknown, Object.keys(kernel.variants))
  const size = Number(loaded.guard(() => settingOf(loaded, chip, request)).params[param])
  const given = question.values ?? DOUBLINGS.map((doubling) => Math.ceil(size * 2 ** doubling))
  const values = [...new Set(given)].sort((a, b) => a - b)
  const swept = variants.map((variant, nth) =>
    sweep(loaded, chip, { ...request, variant }, param, values, (stage, fraction = 0) =>
      onProgress?.(`${variant}, ${stage}`, (nth + fraction) / variants.length),
    ),
  )
  return {
    param,
    curves: swept.map((points, nth) => ({
      variant: variants[nth],
      points,
      crossovers: crossoversOf(swept[0], points),
    })),
  }
}
