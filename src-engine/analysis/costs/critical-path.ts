import { sum } from '../../arithmetic'
import { CAUSES, type Cause, type Site, type Steps } from '../../run/steps'
import { locateSlice, NO_SLICE, SliceFlag, type SliceIndex, type Timeline } from '../../run/timeline'

/** Time on the path: a pipe's work, or what passes between one slice and the next. */
export interface PathShare {
  kind: 'work' | 'delay'
  /** The pipe, or the cause of the delay. */
  name: string
  ns: number
}

/** The chain of slices that ends the run, each of which could start no earlier because of the one before. */
export interface CriticalPath {
  /** In order of time. */
  slices: SliceIndex[]
  /** The largest first. They add up to the timeline's length. */
  shares: PathShare[]
  nsBySite: Map<Site, number>
  /** Its longest work, and the core that does it. */
  longest?: { slice: SliceIndex; core: string }
}

/** A pipe's own work, as opposed to a wait, skipped time or the handing out of instructions. */
export function isWorkSlice({ slices }: Timeline, steps: Steps, slice: SliceIndex): boolean {
  return (slices.flags[slice] & (SliceFlag.wait | SliceFlag.derived)) === 0 && steps.resource[slice] > 0
}

function lastSlice({ slices: { startNs, durNs, flags } }: Timeline): {
  last: SliceIndex
  leastSkipNs: number
} {
  let [last, endNs, leastSkipNs] = [NO_SLICE, -Infinity, Infinity]
  for (let slice = 0; slice < startNs.length; slice++) {
    if (flags[slice] & SliceFlag.skipped) leastSkipNs = Math.min(leastSkipNs, durNs[slice])
    else if (startNs[slice] + durNs[slice] > endNs) [last, endNs] = [slice, startNs[slice] + durNs[slice]]
  }
  return { last, leastSkipNs }
}

export function criticalPath(timeline: Timeline, steps: Steps): CriticalPath {
  const { startNs, durNs, flags } = timeline.slices
  const { last, leastSkipNs } = lastSlice(timeline)
  const slices: SliceIndex[] = []
  const totals = { work: new Map<string, number>(), delay: new Map<string, number>() }
  const nsBySite = new Map<Site, number>()
  const add = <Key>(to: Map<Key, number>, key: Key, ns: number): unknown =>
    ns > 0 && to.set(key, (to.get(key) ?? 0) + ns)

  let cursorNs = timeline.endNs
  let longest: CriticalPath['longest']
  let cause: Cause = 'none'
  for (let slice = last; slice !== NO_SLICE && slices.length < startNs.length; slice = steps.enabler[slice]) {
    slices.push(slice)
    const weight = steps.weight[slice]
    const endNs = startNs[slice] + durNs[slice]
    // A gap this long is skipped iterations, which the weights stand for.
    if (cursorNs - endNs < leastSkipNs / 2) add(totals.delay, cause, (cursorNs - endNs) * weight)
    cursorNs = Math.min(cursorNs, endNs)
    cause = CAUSES[steps.cause[slice]]
    const isWait = (flags[slice] & SliceFlag.wait) !== 0
    if (isWait && steps.enabler[slice] !== NO_SLICE) continue
    const ns = (cursorNs - startNs[slice]) * weight
    cursorNs = startNs[slice]
    if (isWait) add(totals.delay, cause, ns)
    else if (steps.resource[slice] === 0) add(totals.delay, 'dispatch', ns)
    else {
      const { name, group } = timeline.tracks[locateSlice(timeline, slice).track]
      if (!longest || durNs[slice] >= durNs[longest.slice]) longest = { slice, core: group }
      add(totals.work, name, ns)
      add(nsBySite, steps.site[slice], ns)
    }
  }
  add(totals.delay, cause, cursorNs - timeline.startNs)

  // The weights of one core's windows only come near to the time that was carried forward.
  const walkedNs = sum(totals.work.values()) + sum(totals.delay.values())
  const scale = walkedNs > 0 ? (timeline.endNs - timeline.startNs) / walkedNs : 1
  for (const [site, ns] of nsBySite) nsBySite.set(site, ns * scale)
  const shares = (['work', 'delay'] as const)
    .flatMap((kind) => [...totals[kind]].map(([name, ns]) => ({ kind, name, ns: ns * scale })))
    .sort((a, b) => b.ns - a.ns)
  return { slices: slices.reverse(), shares, nsBySite, longest }
}
