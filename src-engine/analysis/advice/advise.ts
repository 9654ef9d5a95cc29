import type { SourcePlace } from '../../errors'
import { placeOfSite } from '../../run/steps'
import type { SliceIndex } from '../../run/timeline'
import { isWorthwhile, type Case, type Rule, type Suggestion } from './rule'

const MAX_PLACES = 8

const rules = import.meta.glob<Rule>('./rules/*.ts', { eager: true, import: 'default' })

export interface Finding extends Omit<Suggestion, 'gainNs' | 'sites' | 'isCertain'> {
  /** What this change alone saves. Gains do not add up. */
  gainUs: number
  /** The lines to change, the main one first. */
  places: SourcePlace[]
  /** The main line's longest slice. */
  slice?: SliceIndex
}

/** The advice of every rule that applies, the largest gain first. */
export function advise(found: Case): Finding[] {
  return Object.values(rules)
    .filter((rule) => rule.appliesTo(found.experiment.program))
    .flatMap((rule) => rule.suggest(found))
    .filter(
      (suggestion): suggestion is Suggestion =>
        suggestion !== undefined &&
        (suggestion.isCertain ? suggestion.gainNs > 0 : isWorthwhile(found, suggestion)),
    )
    .sort((a, b) => b.gainNs - a.gainNs)
    .map(({ rule, gainNs, sites, isCertain: _isCertain, ...words }) => ({
      rule,
      gainUs: gainNs / 1000,
      ...words,
      places: sites.slice(0, MAX_PLACES).flatMap((site) => placeOfSite(found.loaded.sources, site) ?? []),
      slice: found.lines.find(({ site }) => site === sites[0])?.slice,
    }))
}
