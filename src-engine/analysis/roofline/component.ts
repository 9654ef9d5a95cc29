import { sum } from '../../arithmetic'

/** The work of one path or precision, and the least time that it could take. */
export interface Load {
  name: string
  /** `B` for a transfer. */
  unit: string
  amount: number
  idealNs: number
}

/** A pipe, as the mean over the cores of its kind, or a link that the cores share. */
export interface Component {
  /** The pipe's or link's name, after its kind of core where a run has several kinds. */
  name: string
  pipe: string
  coreKind: string
  role: 'compute' | 'transfer' | 'link'
  cores: number
  activeNs: number
  /** Of the core on which it is busy longest, where that is known. */
  longestActiveNs?: number
  idealNs: number
  /** U = E x R. */
  utilisation: number
  efficiency: number
  timeRatio: number
  /** Bytes or operations of one core, and their work-weighted harmonic mean peak. */
  amount: number
  ceilingPerNs: number
  /** The longest first. */
  loads: Load[]
  isMatrixUnit?: boolean
  /** It moves data between the core and global memory. */
  reachesGlobalMemory?: boolean
  /** The shared link that sets its ceiling, where that is lower than its own. */
  limitedBy?: string
  /** Its work is not known, so its busy time stands in for its ideal time. */
  isAssumed?: boolean
}

type Facts = Pick<Component, 'name' | 'pipe' | 'coreKind' | 'cores' | 'activeNs' | 'loads'> &
  Partial<Pick<Component, 'role' | 'longestActiveNs' | 'isMatrixUnit' | 'reachesGlobalMemory' | 'isAssumed'>>

/** What a roofline is drawn from. `notes` say what the run lacks. */
export interface Workload {
  timeNs: number
  components: Component[]
  notes: string[]
}

function withIdealTime<T extends Pick<Component, 'activeNs' | 'amount'>>(
  component: T,
  leastNs: number,
  timeNs: number,
): T & Pick<Component, 'idealNs' | 'utilisation' | 'efficiency' | 'timeRatio' | 'ceilingPerNs'> {
  const activeNs = Math.min(component.activeNs, timeNs)
  const idealNs = Math.min(leastNs, activeNs)
  return {
    ...component,
    idealNs,
    utilisation: timeNs > 0 ? idealNs / timeNs : 0,
    efficiency: activeNs > 0 ? idealNs / activeNs : 0,
    timeRatio: timeNs > 0 ? activeNs / timeNs : 0,
    ceilingPerNs: idealNs > 0 ? component.amount / idealNs : 0,
  }
}

export function componentOf(facts: Facts, timeNs: number): Component {
  const loads = facts.loads.toSorted((a, b) => b.idealNs - a.idealNs)
  const [moves, computes] = [true, false].map((isMove) =>
    loads.filter(({ unit }) => (unit === 'B') === isMove),
  )
  const idealOf = (some: Load[]): number => sum(some.map(({ idealNs }) => idealNs))
  const role = facts.role ?? (idealOf(moves) > idealOf(computes) ? 'transfer' : 'compute')
  const amount = sum((role === 'compute' ? computes : moves).map((load) => load.amount))
  return withIdealTime(
    { ...facts, role, loads, amount },
    facts.isAssumed ? facts.activeNs : idealOf(loads),
    timeNs,
  )
}

export function linkComponent(name: string, bytes: number, idealNs: number, timeNs: number): Component {
  const loads = [{ name, unit: 'B', amount: bytes, idealNs }]
  return componentOf(
    { name, pipe: name, coreKind: '', role: 'link', cores: 1, activeNs: idealNs, loads },
    timeNs,
  )
}

export const largestBy = <T>(items: T[], size: (item: T) => number): T | undefined =>
  items.reduce<T | undefined>((best, item) => (!best || size(item) > size(best) ? item : best), undefined)

/** A core cannot pull more than the shared links give, so the busiest link caps the pipe that uses them longest. */
export function capByLinks(components: Component[], timeNs: number): Component[] {
  const link = largestBy(
    components.filter(({ role }) => role === 'link'),
    ({ idealNs }) => idealNs,
  )
  const pipe = largestBy(
    components.filter(({ reachesGlobalMemory }) => reachesGlobalMemory),
    ({ activeNs }) => activeNs,
  )
  if (!link || !pipe || link.idealNs <= pipe.idealNs) return components
  const capped = withIdealTime({ ...pipe, limitedBy: link.name }, link.idealNs, timeNs)
  return components.map((component) => (component === pipe ? capped : component))
}
