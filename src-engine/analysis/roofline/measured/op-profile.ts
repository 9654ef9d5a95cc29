import { sum } from '../../../arithmetic'
import type { OpProfile, SubCore } from '../../../run/op-profile'
import { capByLinks, largestBy, linkComponent, type Component, type Load, type Workload } from '../component'
import {
  assumedNotes,
  MEASURED_PIPES,
  measuredComponents,
  NO_CHIP_NOTE,
  type MeasuredPipe,
  type Peaks,
  type PipeReading,
} from './pipes'

const PRECISIONS = { cube: ['fp16', 'int8'], vector: ['fp32', 'fp16', 'int32', 'int16'] }
const COUNTERS = {
  cube: { operations: 'aic_cube_fops', ratioPrefix: 'aic_mac' },
  vector: { operations: 'aiv_vec_fops', ratioPrefix: 'aiv_vec' },
}

const meanOf = (cores: SubCore[], value: (core: SubCore) => number): number =>
  sum(cores.map(value)) / cores.length

const bytesOn =
  (route: string) =>
  ({ paths }: SubCore): number =>
    paths.find(({ from, to }) => `${from}>${to}` === route)?.bytes ?? 0

/** The counter of operations has no precision, so they are taken to be of the one that ran longest. */
function computeLoads(unit: 'cube' | 'vector', cores: SubCore[], peaks: Peaks): Load[] | undefined {
  const { operations, ratioPrefix } = COUNTERS[unit]
  const counter = (name: string): number => meanOf(cores, ({ counters }) => counters[name] ?? 0)
  const ratioOf = (precision: string): number => counter(`${ratioPrefix}_${precision}_ratio`)
  const precision = largestBy(PRECISIONS[unit], ratioOf)!
  if (counter(operations) === 0 || ratioOf(precision) === 0) return undefined
  const load = peaks.compute(unit, precision, counter(operations))
  return load && [load]
}

function transferLoads(pipe: MeasuredPipe, cores: SubCore[], peaks: Peaks): Load[] | undefined {
  if (cores.every(({ paths }) => paths.length === 0)) return undefined
  return Object.entries(peaks.chip.paths)
    .filter(([, path]) => path.pipe === MEASURED_PIPES[pipe].pipe)
    .map(([route]) => peaks.copy(route, meanOf(cores, bytesOn(route)))!)
    .filter(({ amount }) => amount > 0)
}

function readingsOf(coreKind: string, cores: SubCore[], peaks?: Peaks): PipeReading[] {
  return (Object.keys(MEASURED_PIPES) as MeasuredPipe[]).map((pipe) => {
    const isCompute = pipe === 'cube' || pipe === 'vector'
    const loads =
      pipe === 'scalar'
        ? undefined
        : peaks && (isCompute ? computeLoads(pipe, cores, peaks) : transferLoads(pipe, cores, peaks))
    const busyNs = ({ pipes }: SubCore): number => (pipes[pipe]?.busyUs ?? 0) * 1000
    const longestActiveNs = busyNs(largestBy(cores, busyNs)!)
    return { coreKind, pipe, cores: cores.length, activeNs: meanOf(cores, busyNs), longestActiveNs, loads }
  })
}

function sharedLinks({ subCores, sharedPaths }: OpProfile, peaks: Peaks, timeNs: number): Component[] {
  const { memoryLink, chip } = peaks
  if (!memoryLink) return []
  const paths = subCores.flatMap((core) => core.paths)
  const requested = (side: 'from' | 'to'): number =>
    sum(paths.map((path) => (path[side] === 'GM' ? path.bytes : 0)))
  const missed = (side: 'from' | 'to'): number =>
    sharedPaths.length > 0
      ? sum(sharedPaths.map((path) => (path[side] === 'GM' ? path.bytes : 0)))
      : requested(side) * (1 - meanOf(subCores, ({ l2HitRatio = 0 }) => l2HitRatio))
  const link = (name: string, bytes: typeof requested): Component =>
    linkComponent(name, bytes('from') + bytes('to'), peaks.linkNs(name, bytes('from'), bytes('to')), timeNs)
  const links = [link(memoryLink, missed), ...(chip.cache ? [link(chip.cache.link, requested)] : [])]
  return links.filter(({ amount }) => amount > 0)
}

/** From the figures per core of `msprof op`. */
export function opProfileWorkload(profile: OpProfile, peaks?: Peaks): Workload {
  const timeNs = profile.durationUs * 1000
  const byKind = Map.groupBy(profile.subCores, ({ name }) => name.replace(/\d+$/, ''))
  const pipes = measuredComponents(
    [...byKind].flatMap(([kind, cores]) => readingsOf(kind, cores, peaks)),
    timeNs,
  )
  const links = peaks && profile.subCores.length > 0 ? sharedLinks(profile, peaks, timeNs) : []
  const notes = [...(peaks ? [] : [NO_CHIP_NOTE]), ...assumedNotes(pipes)]
  return { timeNs, components: capByLinks([...pipes, ...links], timeNs), notes }
}
