import { sum } from '../../../arithmetic'
import { TaskNumber, type Tasks } from '../../../run/tasks'
import { operatorOf } from '../../../tuning/estimate/operator'
import { capByLinks, largestBy, linkComponent, type Load, type Workload } from '../component'
import {
  assumedNotes,
  isInUse,
  MEASURED_PIPES,
  measuredComponents,
  NO_CHIP_NOTE,
  type MeasuredPipe,
  type Peaks,
  type PipeReading,
} from './pipes'
import { leastWork, type LeastWork } from './shapes'

/** The counters of each kind of core start with its prefix. */
const CORE_KINDS = [
  { coreKind: 'cube', prefix: 'aic_', time: 'aicore_time(us)' },
  { coreKind: 'vector', prefix: 'aiv_', time: 'aiv_time(us)' },
  { coreKind: 'ai', prefix: '', time: 'aicore_time(us)' },
]
const COUNTER_NAMES: Partial<Record<MeasuredPipe, string>> = { cube: 'mac', vector: 'vec' }
const NOTES = {
  noShapes:
    'The capture has no shapes for this operator, so its bytes and operations are not known. Record shapes to get them.',
  fromShapes:
    'Bytes and operations come from the shapes. Data that is loaded twice therefore shows as inefficiency, and all data is taken to cross the memory link, though some may have been in the cache. "msprof op" counts the real traffic.',
}

/** One call of an operator, or the mean of several. */
export interface TaskReading {
  /** The call that gives the type and the shapes. */
  task: number
  durNs: number
  /** NaN where it is missing. */
  counter(name: string): number
}

export function readingOfTask(tasks: Tasks, task: number): TaskReading {
  return { task, durNs: tasks.durNs[task], counter: (name) => tasks.numbers[name]?.[task] ?? NaN }
}

function busyPipes({ durNs, counter }: TaskReading, peaks?: Peaks): PipeReading[] {
  const readings = CORE_KINDS.flatMap(({ coreKind, prefix, time }) => {
    const available = peaks?.chip.cores[coreKind]?.count ?? Infinity
    const mixBlocks = coreKind === 'vector' ? counter(TaskNumber.mixBlocks) : 0
    const cores = Math.min(available, mixBlocks || counter(TaskNumber.blocks) || 1)
    return (Object.keys(MEASURED_PIPES) as MeasuredPipe[]).map((pipe) => {
      const name = `${prefix}${COUNTER_NAMES[pipe] ?? pipe}`
      const activeUs =
        counter(`${name}_time(us)`) || counter(`${name}_ratio`) * (counter(time) || durNs / 1000)
      return { coreKind, pipe, cores, activeNs: activeUs * 1000 || 0 }
    })
  })
  return readings.filter((reading) => reading.activeNs > 0 && isInUse(reading, durNs))
}

/** The inputs go to the pipe that loads longest, and the outputs to the one that stores longest. */
function withLoads(readings: PipeReading[], work: LeastWork, peaks: Peaks): PipeReading[] {
  const longest = (...pipes: MeasuredPipe[]): PipeReading | undefined =>
    largestBy(
      readings.filter(({ pipe }) => pipes.includes(pipe)),
      ({ activeNs }) => activeNs,
    )
  const [loader, storer] = [longest('mte2'), longest('mte3', 'fixpipe')]
  const loadOf = (reading: PipeReading): Load | undefined => {
    const { pipe, coreKind, cores } = reading
    const feedsCube = readings.some((other) => other.coreKind === coreKind && other.pipe === 'cube')
    if (reading === loader) return peaks.copy(feedsCube ? 'GM>L1' : 'GM>UB', work.readBytes / cores)
    if (reading === storer)
      return peaks.copy(pipe === 'fixpipe' ? 'L0C>GM' : 'UB>GM', work.writtenBytes / cores)
    return pipe === 'cube' && work.product
      ? peaks.compute(pipe, work.product.precision, work.product.operations / cores)
      : undefined
  }
  return readings.map((reading) => {
    const load = loadOf(reading)
    const isMinorTransfer = 'reachesGlobalMemory' in MEASURED_PIPES[reading.pipe]
    return { ...reading, loads: load ? [load] : isMinorTransfer ? [] : undefined }
  })
}

/** From an operator table's pipe times and shapes. It has no components where the table has no pipe times. */
export function taskWorkload(tasks: Tasks, reading: TaskReading, peaks?: Peaks): Workload {
  const timeNs = reading.durNs
  const work = leastWork(operatorOf(tasks, reading.task))
  const busy = busyPipes(reading, peaks)
  const pipes = measuredComponents(work && peaks ? withLoads(busy, work, peaks) : busy, timeNs)
  const notes = [peaks ? (work ? NOTES.fromShapes : NOTES.noShapes) : NO_CHIP_NOTE, ...assumedNotes(pipes)]
  const link = peaks?.memoryLink
  const movingNs = sum(pipes.map(({ reachesGlobalMemory, activeNs }) => (reachesGlobalMemory ? activeNs : 0)))
  if (!work || !link || movingNs === 0) return { timeNs, components: pipes, notes }
  // An operator such as a gather touches only a part of its inputs.
  const linkNs = Math.min(movingNs, peaks.linkNs(link, work.readBytes, work.writtenBytes))
  const components = [...pipes, linkComponent(link, work.readBytes + work.writtenBytes, linkNs, timeNs)]
  return { timeNs, components: capByLinks(components, timeNs), notes }
}
