import type { SourcePlace } from '../../errors'
import type { OpenRun } from '../../run/run'
import { CAUSES, placeOfSite, type Cause, type Site } from '../../run/steps'
import { SliceFlag, sliceRange, type SliceIndex } from '../../run/timeline'
import { criticalPath, isWorkSlice, type CriticalPath } from './critical-path'

/** What one source line costs. Times and counts are means over the cores that run it, skipped iterations included. */
export interface LineCost extends SourcePlace {
  site: Site
  /** The pipe on which it spends most. */
  pipe: string
  instructions: number
  busyNs: number
  stallNs: number
  stallNsByCause: Partial<Record<Cause, number>>
  /** Its work on the critical path. */
  criticalNs: number
  /** Its longest slice. */
  slice: SliceIndex
}

interface Tally {
  cost: LineCost
  cores: Set<string>
  nsByPipe: Map<string, number>
}

/** In order of file and line. Empty for a run without steps. */
export function lineCosts(run: OpenRun, path?: CriticalPath): LineCost[] {
  const [timeline, steps, sources = []] = [run.part('timeline'), run.part('steps'), run.part('sources')]
  if (!timeline || !steps) return []
  const { nsBySite } = path ?? criticalPath(timeline, steps)
  const { durNs, flags } = timeline.slices
  const tallies = new Map<Site, Tally>()

  for (const track of timeline.tracks.filter(({ kind }) => kind === 'slices')) {
    const [first, end] = sliceRange(timeline, track)
    for (let slice = first; slice < end; slice++) {
      const site = steps.site[slice]
      const isWait = (flags[slice] & SliceFlag.wait) !== 0
      if (!isWait && !isWorkSlice(timeline, steps, slice)) continue
      let tally = tallies.get(site)
      if (!tally) {
        const place = placeOfSite(sources, site)
        if (!place) continue
        const totals = { instructions: 0, busyNs: 0, stallNs: 0, stallNsByCause: {} }
        const cost = { ...place, ...totals, site, pipe: '', criticalNs: nsBySite.get(site) ?? 0, slice }
        tallies.set(site, (tally = { cost, cores: new Set(), nsByPipe: new Map() }))
      }
      const { cost, cores, nsByPipe } = tally
      const ns = durNs[slice] * steps.weight[slice]
      cores.add(track.group)
      nsByPipe.set(track.name, (nsByPipe.get(track.name) ?? 0) + ns)
      if (durNs[slice] > durNs[cost.slice]) cost.slice = slice
      if (isWait) {
        const cause = CAUSES[steps.cause[slice]]
        cost.stallNs += ns
        cost.stallNsByCause[cause] = (cost.stallNsByCause[cause] ?? 0) + ns
      } else {
        cost.busyNs += ns
        cost.instructions += steps.weight[slice]
      }
    }
  }
  return [...tallies.values()].map(perCore).sort((a, b) => a.site - b.site)
}

function perCore({ cost, cores: { size }, nsByPipe }: Tally): LineCost {
  return {
    ...cost,
    pipe: [...nsByPipe].sort(([, a], [, b]) => b - a)[0][0],
    instructions: cost.instructions / size,
    busyNs: cost.busyNs / size,
    stallNs: cost.stallNs / size,
    stallNsByCause: Object.fromEntries(
      Object.entries(cost.stallNsByCause).map(([cause, ns]) => [cause, ns / size]),
    ),
  }
}
