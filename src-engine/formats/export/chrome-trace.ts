import { InputError } from '../../errors'
import { groupByKey } from '../../run/columns'
import type { OpenRun } from '../../run/run'
import { sliceArgsReader } from '../../run/slice-args'
import { stepDetails } from '../../run/steps'
import { TASK_TEXT_COLUMNS, taskText, type Tasks } from '../../run/tasks'
import { SliceFlag, sliceName, type SliceIndex, type Timeline } from '../../run/timeline'
import { TraceThreads } from './trace-threads'

const EVENTS_PER_CHUNK = 2000

/** A sample this long before the origin is on another clock. */
const DAY_NS = 86_400e9

/** Microseconds, to the picosecond. */
const usOf = (ns: number): number => (Number.isInteger(ns) ? ns / 1000 : Math.round(ns * 1000) / 1e6)

function taskArgs(tasks: Tasks, task: number): Record<string, unknown> {
  const texts = TASK_TEXT_COLUMNS.filter((column) => column !== 'name').map((column) => [
    column,
    taskText(tasks, column, task),
  ])
  return Object.fromEntries(texts.filter(([, text]) => text !== ''))
}

/** The source's own args; failing those, what the run knows of the slice's task or instruction. */
function argsFinder(run: OpenRun): (slice: SliceIndex) => object | undefined {
  const [ownArgs, tasks] = [sliceArgsReader(run), run.part('tasks')]
  const taskOfSlice = new Map(tasks?.slice.entries().map(([task, slice]) => [slice, task]))
  return (slice) => {
    const [own, task] = [ownArgs(slice), taskOfSlice.get(slice)]
    if (own || task !== undefined) return own ?? taskArgs(tasks!, task!)
    const step = stepDetails(run, slice)
    return (
      step && { cause: step.cause, line: step.place && `${step.place.file}:${step.place.line}`, ...step.work }
    )
  }
}

function* traceEvents(run: OpenRun, timeline: Timeline, shiftNs: number): Generator<object> {
  const { pids, threads, ofSlice } = new TraceThreads(timeline)
  for (const [name, pid] of pids) {
    yield { ph: 'M', name: 'process_name', pid, tid: 0, args: { name } }
    yield { ph: 'M', name: 'process_sort_index', pid, tid: 0, args: { sort_index: pid } }
  }
  for (const { pid, tid, name } of threads) {
    yield { ph: 'M', name: 'thread_name', pid, tid, args: { name } }
    yield { ph: 'M', name: 'thread_sort_index', pid, tid, args: { sort_index: tid } }
  }

  const { startNs, durNs, flags } = timeline.slices
  const placeOf = (slice: SliceIndex): object => {
    const { pid, tid } = threads[ofSlice[slice]]
    return { pid, tid, ts: usOf(startNs[slice] + shiftNs) }
  }
  const [args, argsOf] = [run.part('args'), argsFinder(run)]
  // In the order of their records, each page of args is unpacked once.
  const order = args
    ? groupByKey(args.record, args.record.reduce((a, b) => Math.max(a, b), 0) + 1).order
    : startNs.keys()
  for (const slice of order) {
    const event = {
      name: sliceName(timeline, slice),
      cat: args?.categories[args.category[slice]] || undefined,
      ...placeOf(slice),
    }
    if (flags[slice] & SliceFlag.instant) yield { ph: 'i', ...event, s: 't', args: argsOf(slice) }
    else if (flags[slice] & SliceFlag.unfinished) yield { ph: 'B', ...event, args: argsOf(slice) }
    else yield { ph: 'X', ...event, dur: usOf(durNs[slice]), args: argsOf(slice) }
  }

  const { flows, samples, strings } = timeline
  for (let flow = 0; flow < flows.from.length; flow++) {
    const name = strings[flows.name[flow]] || 'flow'
    yield { ph: 's', name, cat: name, id: flow + 1, ...placeOf(flows.from[flow]) }
    yield { ph: 'f', name, cat: name, id: flow + 1, bp: 'e', ...placeOf(flows.to[flow]) }
  }
  for (const { group, name, unit, firstSample, sampleCount } of timeline.tracks) {
    for (let sample = firstSample; sample < firstSample + sampleCount; sample++) {
      const value = { [unit ? `(${unit})` : 'value']: samples.value[sample] }
      yield {
        ph: 'C',
        name,
        pid: pids.get(group),
        tid: 0,
        ts: usOf(samples.timeNs[sample] + shiftNs),
        args: value,
      }
    }
  }
}

/**
 * A run as Trace Event JSON, in pieces. Times count from `baseTimeNanoseconds`, as Kineto's do, so that a viewer that
 * parses them as doubles loses nothing.
 */
export function* chromeTraceChunks(run: OpenRun): Generator<string> {
  const timeline = run.part('timeline')
  if (!timeline) throw new InputError(`Run ${run.id} has no timeline to export.`)
  // Counters may start before the first slice, and viewers drop negative times.
  const earliestNs = timeline.samples.timeNs.reduce(
    (low, ns) => (ns < low && ns > -DAY_NS ? ns : low),
    Math.min(0, timeline.startNs),
  )
  const shiftNs = Math.ceil(-earliestNs)
  const baseNs = BigInt(run.part('capture')?.originNs ?? 0) - BigInt(shiftNs)
  const rank = run.summary.rank === undefined ? '' : `"distributedInfo":{"rank":${run.summary.rank}},`
  let text = `{"displayTimeUnit":"ns","baseTimeNanoseconds":${baseNs},${rank}"traceEvents":[`
  let count = 0
  for (const event of traceEvents(run, timeline, shiftNs)) {
    text += `${count++ > 0 ? ',' : ''}\n${JSON.stringify(event)}`
    if (count % EVENTS_PER_CHUNK > 0) continue
    yield text
    text = ''
  }
  yield `${text}\n]}\n`
}
