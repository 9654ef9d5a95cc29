import { TRACK_ROLES, type TrackIndex, type TrackRole } from '../../run/timeline'
import type { TimelineBuilder } from '../../run/timeline-builder'
import { naturalOrder } from '../input'
import { LIMITS, pastLimit } from '../limits'

interface Named {
  id: string
  name?: string
  sortIndex?: number
}

export interface Process extends Named {
  label?: string
  /** The simulated core whose own file this process, a pipe, came from. */
  core?: string
  /** Where the name does not tell. */
  role?: TrackRole
  lanes: Map<string, Lane>
}

export interface Lane extends Named {
  process: Process
  track: TrackIndex
  kind: 'thread' | 'async' | 'counter'
}

const ROLE_PATTERNS: [TrackRole, RegExp][] = [
  ['summary', /^Overlap Analysis\b/],
  ['communication', /^(HCCL|Communication)\b/],
  ['runtime', /^(CANN|AscendCL|GE|Runtime)\b/],
  ['device', /^(Ascend Hardware|Task Scheduler|Step Trace)\b|\| (GPU|MLU|NPU|XPU)\b/],
]
const KIND_ORDER = ['thread', 'async', 'counter']

export function roleOf({ name = '', label = '', core, role }: Process): TrackRole {
  if (role || core) return role ?? 'device'
  return ROLE_PATTERNS.find(([, pattern]) => pattern.test(`${name} | ${label}`))?.[0] ?? 'host'
}

const bySortIndex = (a: Named, b: Named): number => (a.sortIndex ?? 0) - (b.sortIndex ?? 0)
const nameOr = ({ id, name }: Named, noun: string): string =>
  name?.trim() || (/^-?\d*$/.test(id) ? `${noun} ${id}`.trim() : id)

/** The processes and lanes of a trace. Their names may come at any time, so tracks are labelled last. */
export class Lanes {
  /** By track. */
  readonly all: Lane[] = []
  private readonly processes = new Map<string, Process>()

  constructor(private readonly builder: TimelineBuilder) {}

  process(id: string, core?: string): Process {
    const key = `${core ?? ''}/${id}`
    let process = this.processes.get(key)
    if (!process) this.processes.set(key, (process = { id, core, lanes: new Map() }))
    return process
  }

  /** A process of our own making, for sources that have none. */
  ownProcess(role: TrackRole, name: string, label?: string): Process {
    return Object.assign(this.process(`${name} ${label ?? ''}`), { role, name, label })
  }

  lane(process: Process, id: string, kind: Lane['kind'] = 'thread', unit?: string): Lane {
    const key = `${kind}/${id}`
    let lane = process.lanes.get(key)
    if (lane) return lane
    if (this.all.length === LIMITS.lanes) throw pastLimit('The number of lanes', String(LIMITS.lanes))
    const track = this.builder.addTrack(
      { group: '', name: '', unit },
      kind === 'counter' ? 'counter' : 'slices',
    )
    process.lanes.set(key, (lane = { id, process, track, kind }))
    this.all.push(lane)
    return lane
  }

  /** Labels the tracks that hold something, and returns them in display order. */
  arrange(isUsed: Uint8Array): TrackIndex[] {
    const shown = [...this.processes.values()]
      .map((process) => {
        const lanes = [...process.lanes.values()].filter(({ track }) => isUsed[track])
        const onlyCounters = lanes.every(({ kind }) => kind === 'counter')
        const role = onlyCounters ? undefined : roleOf(process)
        const place = role ? TRACK_ROLES.indexOf(role) : TRACK_ROLES.length
        return { process, lanes, role, place, name: nameOr(process, 'Process') }
      })
      .filter(({ lanes }) => lanes.length > 0)
      .sort(
        (a, b) =>
          a.place - b.place ||
          naturalOrder(a.process.core ?? '', b.process.core ?? '') ||
          bySortIndex(a.process, b.process) ||
          naturalOrder(a.process.id, b.process.id),
      )
    const byName = Map.groupBy(shown, ({ name }) => name)
    const byLabel = Map.groupBy(shown, ({ name, process }) => `${name}/${process.label}`)

    return shown.flatMap(({ process, lanes, role, name }) => {
      const labelTells = process.label && byLabel.get(`${name}/${process.label}`)!.length === 1
      const distinctName =
        byName.get(name)!.length === 1 ? name : `${name} (${labelTells ? process.label : process.id})`
      lanes.sort(
        (a, b) =>
          KIND_ORDER.indexOf(a.kind) - KIND_ORDER.indexOf(b.kind) ||
          bySortIndex(a, b) ||
          naturalOrder(a.id, b.id),
      )
      return lanes.map((lane) => {
        Object.assign(this.builder.labels[lane.track], {
          group: process.core ?? distinctName,
          name: lane.name || !process.core ? nameOr(lane, 'Thread') : `${name} ${lane.id}`,
          colorKey: process.core && name,
          role,
        })
        return lane.track
      })
    })
  }
}
