import type { Profiled } from '../../profiling/profile'
import type { Program } from '../../program/program'
import type { Site } from '../../run/steps'
import type { LineCost } from '../costs/line-costs'
import type { Component } from '../roofline/component'
import type { Roofline } from '../roofline/roofline'
import type { Outcome, WhatIf } from './what-if'

/** A gain under this share of the run is left out: sampling and contention alone can move a run that far. */
const LEAST_SHARE = 0.01

/** A fresh simulation, and what is known of it so far. */
export interface Case extends Profiled {
  roofline: Roofline
  /** The component that the verdict names. */
  bottleneck: Component
  lines: LineCost[]
  /** Only for programs of queued pipes. */
  whatIf?: WhatIf
}

export interface Suggestion {
  /** The remedy's code, such as RSD. */
  rule: string
  title: string
  /** What to change, and what in the run shows the need. */
  advice: string
  evidence: string
  /** `simulated`: the change was made and run. `bound`: the most that it could save. */
  basis: 'simulated' | 'bound'
  gainNs: number
  /** Shown however small its gain, because the cause is certain and no effect of sampling. */
  isCertain?: boolean
  /** The lines to change, the main one first. */
  sites: Site[]
}

/** The default export of a file in `rules/`. */
export interface Rule {
  appliesTo(program: Program): boolean
  suggest(found: Case): (Suggestion | undefined)[]
}

export type QueuedCase = Case & { whatIf: WhatIf }

/** A rule made of remedies that change the instructions of queued pipes. */
export function queuedRule(...remedies: ((found: QueuedCase) => Suggestion | undefined)[]): Rule {
  return {
    appliesTo: ({ issueModel }) => issueModel === 'queued',
    suggest: ({ whatIf, ...found }) => (whatIf ? remedies.map((remedy) => remedy({ ...found, whatIf })) : []),
  }
}

/** A rule whose remedies only overlap work, and so have nothing to gain once a component never rests. */
export function overlapRule(...remedies: Parameters<typeof queuedRule>): Rule {
  const { appliesTo, suggest } = queuedRule(...remedies)
  const hasSlack = ({ roofline }: Case): boolean =>
    roofline.components.every(({ utilisation }) => utilisation < 1 - LEAST_SHARE)
  return { appliesTo, suggest: (found) => (hasSlack(found) ? suggest(found) : []) }
}

export const isWorthwhile = ({ simulation }: Profiled, { gainNs }: { gainNs: number }): boolean =>
  gainNs >= LEAST_SHARE * simulation.timeNs

export const gainAndSites = ({ gainNs, lines }: Outcome): Pick<Suggestion, 'gainNs' | 'sites'> => ({
  gainNs,
  sites: lines.map(({ site }) => site),
})

/** Of changes from the smallest to the largest, the first that gains nearly as much as any. */
export function smallestThatPays<T extends Outcome>(outcomes: T[]): T {
  const bestNs = Math.max(...outcomes.map(({ gainNs }) => gainNs))
  return outcomes.find(({ gainNs }) => gainNs >= bestNs - 0.05 * Math.abs(bestNs))!
}
