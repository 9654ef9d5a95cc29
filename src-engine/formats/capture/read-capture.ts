import type { Run, RunParts } from '../../run/run'
import { TaskNumber, type Tasks } from '../../run/tasks'
import { NO_SLICE, type Timeline } from '../../run/timeline'
import { identifyChip } from '../ascend/chip'
import {
  factsOf,
  readDeviceInfo,
  readOpDumpInfo,
  readProfilerInfo,
  type CaptureInfo,
} from '../ascend/info-files'
import { wholeNsOf } from '../exact-time'
import { ImportLog } from '../import-log'
import { baseName, folderOf, type ReadContext } from '../input'
import { setAsideImpossibleCounters } from '../tasks/impossible-counters'
import { drawTasks, joinTasks } from '../tasks/join'
import { stepTimesOfTasks } from '../tasks/step-times'
import { CaptureFiles } from './capture-files'
import { deviceOf, holdsData, rankInName, type FoundCapture } from './find-captures'
import { readEvents, type CaptureEvents } from './read-events'
import { readSummaries } from './read-summaries'

/** Starts that are coarser than this would pile the tasks on top of each other. */
const USABLE_START_ERROR_NS = 10_000

const withoutUndefined = <T extends object>(value: T): T =>
  Object.fromEntries(Object.entries(value).filter(([, field]) => field !== undefined)) as T

/** Links the tasks to their slices, or draws them where the timeline does not hold them. */
function placeTasks(tasks: Tasks, { draft, taskList }: CaptureEvents, log: ImportLog): void {
  const impossible = setAsideImpossibleCounters(tasks)
  log.repair('impossible-counter', impossible)
  if (!draft.isEmpty) joinTasks(tasks, draft, taskList.startErrorNs)
  const unjoined = tasks.slice.filter((slice) => slice === NO_SLICE).length
  if (unjoined < tasks.count) {
    if (unjoined > 0) log.warn(`${unjoined} of ${tasks.count} tasks have no slice in the trace.`)
    return
  }
  if (!draft.isEmpty)
    log.warn('No task matches a slice of the trace, so the tasks are drawn on lanes of their own.')
  const startsAreUsable = taskList.startErrorNs <= USABLE_START_ERROR_NS
  drawTasks(tasks, draft, startsAreUsable)
  log.repair('stray-time', tasks.startNs.filter((startNs) => draft.isStray(startNs)).length)
  if (tasks.startNs.some(Number.isNaN))
    log.warn('The tasks have no usable start times, so the timeline shows them one after another.')
}

/** msprof samples the clock as a counter, which is all that a capture without pipe counters says of it. */
function sampledClockMhz({ tracks, samples }: Timeline): number | undefined {
  const track = tracks.find(({ group, unit }) => group.startsWith('AI Core Freq') && unit === 'MHz')
  return (track && samples.value[track.firstSample] && track.maxValue) || undefined
}

function durationUsOf({ timeline, stepTimes = [] }: Partial<RunParts>): number {
  if (timeline) return (timeline.endNs - timeline.startNs) / 1000
  const bySubject = Map.groupBy(stepTimes, ({ subject }) => subject)
  const totalsUs = Array.from(bySubject.values(), (steps) =>
    steps.reduce((sum, step) => sum + step.computeUs + step.exposedCommunicationUs + step.idleUs, 0),
  )
  return totalsUs.reduce((a, b) => Math.max(a, b), 0)
}

function nameOf({ path, files }: FoundCapture): string {
  const name = baseName(path || files.findLast(holdsData)!.path)
  // msprof op numbers the launches of a kernel inside a folder that has its name.
  return /^\d+$/.test(name) ? `${baseName(folderOf(path))}/${name}` : name
}

/** The one device that a capture is about, by its folders or its tasks. */
function deviceIdOf({ files }: FoundCapture, tasks?: Tasks): string | undefined {
  const ofTasks = Array.from(new Set(tasks?.numbers[TaskNumber.device]), String).filter((id) => id !== 'NaN')
  const ids = new Set([...files.flatMap((file) => deviceOf(file) ?? []), ...ofTasks])
  return ids.size === 1 ? [...ids][0] : undefined
}

/** Reads one capture. There is no run if its files hold no event, task or row. */
export function readCapture(found: FoundCapture, context: ReadContext): Run | undefined {
  const log = new ImportLog()
  const files = new CaptureFiles(found, log, context)
  const events = readEvents(files)
  const { draft, taskList, header } = events
  context.progress('Indexing')
  const clock = draft.settle(taskList.starts)
  const tasks = taskList.count > 0 ? taskList.finish(clock) : undefined
  if (tasks) placeTasks(tasks, events, log)
  const finished = draft.isEmpty ? undefined : draft.finish()
  if (tasks && finished)
    tasks.slice = tasks.slice.map((slice) => (slice === NO_SLICE ? slice : finished.finalIndex[slice]))

  const summaries = readSummaries(files, clock?.origin)
  const derivedSteps =
    tasks && !events.opProfile && !summaries.parts.stepTimes
      ? stepTimesOfTasks(tasks, (startNs) => draft.isStray(startNs))
      : []
  const parts = withoutUndefined<Partial<RunParts>>({
    timeline: finished?.timeline,
    args: finished?.sourceSlices || finished?.args.pages.count ? finished.args : undefined,
    tasks,
    opProfile: events.opProfile,
    ...summaries.parts,
    ...(derivedSteps.length > 0 && { stepTimes: derivedSteps }),
  })
  if (Object.keys(parts).length === 0) return undefined

  const infos = [
    { clockMhz: finished && sampledClockMhz(finished.timeline), rank: header.rank },
    ...files.readOptional(files.takeAll('device_info'), readDeviceInfo),
    ...files.readOptional(files.take('op_dump_info'), readOpDumpInfo),
    ...events.infos,
    ...files.readOptional(files.take('profiler_info'), readProfilerInfo),
  ]
  const info: CaptureInfo = Object.assign({}, ...infos.map(withoutUndefined))
  const listed = files.list()
  const isCutShort = found.files.some(({ cutShort }, index) => cutShort && listed[index].used)
  if (isCutShort && !log.repairs.some(({ kind }) => kind === 'cut-short')) log.repair('cut-short')
  parts.capture = {
    path: found.path,
    files: listed,
    originNs: summaries.origin && String(header.baseNs + wholeNsOf(summaries.origin)),
    facts: Object.assign(
      factsOf({ device: deviceIdOf(found, tasks) }),
      ...infos.map((source: CaptureInfo) => source.facts),
    ),
  }
  const summary = withoutUndefined({
    name: nameOf(found),
    origin: 'measured' as const,
    rank: info.rank ?? rankInName(found.path),
    ...(header.chip || events.isCambricon ? { chip: header.chip } : identifyChip(info, tasks)),
    durationUs: durationUsOf(parts),
    slices: finished?.sourceSlices ?? 0,
    flows: finished?.timeline.flows.from.length ?? 0,
    tasks: tasks?.count ?? 0,
    taskUs: (tasks?.durNs.reduce((a, b) => a + b, 0) ?? 0) / 1000,
    repairs: log.repairs,
    warnings: log.warnings,
  })
  return { summary, parts }
}
