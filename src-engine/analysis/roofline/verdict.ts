import { percent } from '../wording'
import { largestBy, type Component } from './component'

export const VERDICTS = {
  'compute-bound': 'Compute Bound',
  'mte-bound': 'MTE Bound',
  'insufficient-parallelism': 'Insufficient Parallelism',
  'inefficient-compute': 'Inefficient Compute',
  'inefficient-mte': 'Inefficient MTE',
}
export type Verdict = keyof typeof VERDICTS

/** The codes of the remedies that suit each verdict. */
export const REMEDIES: Record<Verdict, string[]> = {
  'compute-bound': ['EA', 'LC', 'CT'],
  'mte-bound': ['MRT', 'OP', 'TT'],
  'insufficient-parallelism': ['RSD', 'AIS', 'RUS', 'PP'],
  'inefficient-compute': ['AIP'],
  'inefficient-mte': ['ITG'],
}

/** Fractions of the kernel's time. */
export interface Thresholds {
  /** The utilisation from which a kernel is bound: without work on a matrix unit, and with it. */
  vectorUtilisation: number
  matrixUtilisation: number
  timeRatio: number
}

export const DEFAULT_THRESHOLDS: Thresholds = {
  vectorUtilisation: 0.6,
  matrixUtilisation: 0.8,
  timeRatio: 0.8,
}

export interface Judgement {
  verdict: Verdict
  /** The component that is bound, or else the busiest, and its largest path or precision. */
  component: string
  load?: string
  reason: string
}

/** Undefined where no component did anything. */
export function judge(components: Component[], thresholds: Thresholds): Judgement | undefined {
  const fullest = largestBy(components, ({ utilisation }) => utilisation)
  const pipes = components.filter(({ role }) => role !== 'link')
  const busiest = largestBy(pipes.length > 0 ? pipes : components, ({ timeRatio }) => timeRatio)
  if (!fullest || !busiest || busiest.timeRatio === 0) return undefined
  const boundFrom = components.some(({ isMatrixUnit }) => isMatrixUnit)
    ? thresholds.matrixUtilisation
    : thresholds.vectorUtilisation
  const naming = (verdict: Verdict, { name, loads }: Component, reason: string): Judgement => ({
    verdict,
    component: name,
    load: loads[0]?.name,
    reason,
  })

  if (fullest.utilisation >= boundFrom) {
    const pipe = components.find(({ limitedBy }) => limitedBy === fullest.name) ?? fullest
    const what = pipe.limitedBy ? `Link ${pipe.limitedBy}, which ${pipe.name} waits for,` : pipe.name
    const reason = `${what} runs at ${percent(fullest.utilisation)} of its ceiling; from ${percent(boundFrom)} a kernel is bound.`
    return naming(pipe.role === 'compute' ? 'compute-bound' : 'mte-bound', pipe, reason)
  }
  const busy = `is busy for ${percent(busiest.timeRatio)} of the time`
  if (busiest.timeRatio < thresholds.timeRatio) {
    const reason = `The busiest, ${busiest.name}, ${busy}, under the ${percent(thresholds.timeRatio)} of a full pipeline.`
    return naming('insufficient-parallelism', busiest, reason)
  }
  const [largest] = busiest.loads
  const reason = largest
    ? `${busiest.name} ${busy}, but works at ${percent(busiest.efficiency)} of its peak. Most of its work is ${largest.name}.`
    : `${busiest.name} ${busy} with bookkeeping, such as handing out instructions.`
  return naming(busiest.role === 'compute' ? 'inefficient-compute' : 'inefficient-mte', busiest, reason)
}
