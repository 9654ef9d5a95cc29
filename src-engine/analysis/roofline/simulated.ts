import { sum } from '../../arithmetic'
import { cycleNsOf, type Chip } from '../../chips/schema'
import type { PipeUsage, ResourceUsage, Usage } from '../../run/usage'
import { capByLinks, componentOf, linkComponent, type Load, type Workload } from './component'

const MATRIX_UNIT = /^(cube|matrix|mma)/i
/** A topology has thousands of links, and only the fullest can be the limit. */
const MAX_LINKS = 4

export const matrixPipesOf = ({ units }: Chip): string[] =>
  Object.entries(units).flatMap(([unit, { pipe }]) => (MATRIX_UNIT.test(unit) ? [pipe] : []))

/** The same pipe of every core of one kind. */
export interface PipeGroup {
  name: string
  pipe: string
  coreKind: string
  members: PipeUsage[]
}

export function groupPipes({ pipes }: Usage): PipeGroup[] {
  const hasKinds = pipes.some(({ coreKind }) => coreKind !== pipes[0].coreKind)
  const byName = Map.groupBy(pipes, ({ coreKind, pipe }) => (hasKinds ? `${coreKind} ${pipe}` : pipe))
  return [...byName].map(([name, members]) => ({
    name,
    pipe: members[0].pipe,
    coreKind: members[0].coreKind,
    members,
  }))
}

/** The least time for one byte or operation of a resource. */
type Pace = (resource: ResourceUsage) => number

/** A core may pull what misses the cache more slowly than what hits, so the two count as paths of their own. */
function paceOf({ cache }: Usage, chip?: Chip): Pace {
  const missNsPerByte = chip?.cache?.missBytesPerCycle ? cycleNsOf(chip) / chip.cache.missBytesPerCycle : 0
  const missShare = cache?.readMissBytes
    ? cache.readMissBytes / (cache.readMissBytes + cache.readHitBytes)
    : 0
  const onCore = new Set(Object.values(chip?.cores ?? {}).flatMap(({ memories }) => Object.keys(memories)))
  return ({ name, unit, peakPerNs }) => {
    const readsGlobal = unit === 'B' && !onCore.has(name.split('→')[0])
    return 1 / peakPerNs + (readsGlobal ? missShare * Math.max(0, missNsPerByte - 1 / peakPerNs) : 0)
  }
}

function meanLoads(members: PipeUsage[], pace: Pace): Load[] {
  const byName = Map.groupBy(
    members.flatMap(({ resources }) => resources),
    ({ name }) => name,
  )
  return [...byName].map(([name, resources]) => ({
    name,
    unit: resources[0].unit,
    amount: sum(resources.map(({ amount }) => amount)) / members.length,
    idealNs: sum(resources.map((resource) => resource.amount * pace(resource))) / members.length,
  }))
}

function idleCoreNotes(groups: PipeGroup[], chip?: Chip): string[] {
  const hasKinds = Object.keys(chip?.cores ?? {}).length > 1
  const running = new Map(groups.map(({ coreKind, members }) => [coreKind, members.length]))
  return [...running]
    .filter(([kind, cores]) => cores < (chip?.cores[kind]?.count ?? 0))
    .map(
      ([kind, cores]) =>
        `The kernel runs on ${cores} of the chip's ${chip!.cores[kind].count} ${hasKinds ? `${kind} ` : ''}cores. The ceilings are those of the cores that run.`,
    )
}

export function simulatedWorkload(usage: Usage, timeNs: number, chip?: Chip): Workload {
  const matrixPipes = chip ? matrixPipesOf(chip) : []
  const unitPipes = Object.values(chip?.units ?? {}).map(({ pipe }) => pipe)
  const linkedPipes = Object.values(chip?.paths ?? {}).flatMap(({ pipe, link }) => (link ? [pipe] : []))
  const groups = groupPipes(usage)
  const pace = paceOf(usage, chip)
  const pipes = groups.map(({ members, ...names }) =>
    componentOf(
      {
        ...names,
        cores: members.length,
        activeNs: sum(members.map(({ activeNs }) => activeNs)) / members.length,
        longestActiveNs: members.reduce((longest, { activeNs }) => Math.max(longest, activeNs), 0),
        // A unit stays one even where it mostly moves data, as when it drains the matrix unit.
        role: unitPipes.includes(names.pipe) && !linkedPipes.includes(names.pipe) ? 'compute' : undefined,
        loads: meanLoads(members, pace),
        isMatrixUnit: matrixPipes.includes(names.pipe),
        reachesGlobalMemory: linkedPipes.includes(names.pipe),
      },
      timeNs,
    ),
  )
  const links = usage.links
    .map(({ name, bytes, peakBytesPerNs }) => linkComponent(name, bytes, bytes / peakBytesPerNs, timeNs))
    .sort((a, b) => b.idealNs - a.idealNs)
    .slice(0, MAX_LINKS)
  const components = [...pipes, ...links].filter(({ activeNs }) => activeNs > 0)
  return { timeNs, components: capByLinks(components, timeNs), notes: idleCoreNotes(groups, chip) }
}
