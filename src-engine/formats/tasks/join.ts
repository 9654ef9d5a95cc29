import { lowerBound } from '../../run/columns'
import { TaskNumber, taskText, type Tasks } from '../../run/tasks'
import { NO_SLICE, SliceFlag, type SliceIndex } from '../../run/timeline'
import type { TimelineDraft } from '../trace/draft'
import { roleOf } from '../trace/lanes'

/** A table and its trace round their times each in its own way. */
const SAME_START_NS = 1000
const SAME_DURATION_NS = 10

interface Candidates {
  slices: SliceIndex[]
  startNs: number[]
  firstFree: number
}

/** Gives each task its slice in a settled draft: by name, stream and start, and failing that by its times alone. */
export function joinTasks(tasks: Tasks, draft: TimelineDraft, startErrorNs: number): void {
  const { builder, lanes } = draft
  const [startNs, durNs, track, name] = [builder.startNs, builder.durNs, builder.track, builder.name].map(
    (column) => column.view(),
  )
  const onDevice = lanes.all.map(({ process }) => ['device', 'communication'].includes(roleOf(process)))
  const hasDeviceLanes = onDevice.includes(true)
  const slices: SliceIndex[] = []
  for (let slice = 0; slice < track.length; slice++)
    if (onDevice[track[slice]] || !hasDeviceLanes) slices.push(slice)
  slices.sort((a, b) => startNs[a] - startNs[b])
  const candidatesOf = (some: SliceIndex[]): Candidates => ({
    slices: some,
    startNs: some.map((slice) => startNs[slice]),
    firstFree: 0,
  })
  const isTaken = new Uint8Array(track.length)

  function claim(
    task: number,
    candidates: Candidates | undefined,
    withinNs: number,
    needsDuration: boolean,
  ): void {
    if (!candidates) return
    while (isTaken[candidates.slices[candidates.firstFree]]) candidates.firstFree++
    const stream = taskText(tasks, 'stream', task)
    let best = NO_SLICE
    let bestScore = needsDuration ? 1 : -1
    let at = lowerBound(candidates.startNs, tasks.startNs[task] - withinNs, candidates.firstFree)
    for (; candidates.startNs[at] <= tasks.startNs[task] + withinNs && bestScore < 3; at++) {
      const slice = candidates.slices[at]
      const sameDuration = Math.abs(durNs[slice] - tasks.durNs[task]) <= SAME_DURATION_NS
      const score = (sameDuration ? 2 : 0) + Number(stream === '' || lanes.all[track[slice]].id === stream)
      if (!isTaken[slice] && score > bestScore) [best, bestScore] = [slice, score]
    }
    if (best === NO_SLICE) return
    isTaken[best] = 1
    tasks.slice[task] = best
    if (startErrorNs > 0) tasks.startNs[task] = startNs[best]
  }

  const named = Map.groupBy(slices, (slice) => builder.strings.strings[name[slice]])
  const byName = new Map(Array.from(named, ([text, some]) => [text, candidatesOf(some)]))
  for (let task = 0; task < tasks.count; task++)
    claim(task, byName.get(taskText(tasks, 'name', task)), SAME_START_NS + startErrorNs, false)
  const all = tasks.slice.includes(NO_SLICE) ? candidatesOf(slices) : undefined
  for (let task = 0; task < tasks.count; task++)
    if (tasks.slice[task] === NO_SLICE) claim(task, all, SAME_START_NS, true)
}

/** Draws the tasks themselves. Without usable starts, they follow one another, parted by their waits. */
export function drawTasks(tasks: Tasks, draft: TimelineDraft, startsAreUsable: boolean): void {
  const { lanes } = draft
  const { [TaskNumber.waitUs]: waitUs, [TaskNumber.device]: device } = tasks.numbers
  const severalDevices = device?.some((id) => id !== device[0] && !Number.isNaN(id))
  let endNs = 0
  for (let task = 0; task < tasks.count; task++) {
    if (!startsAreUsable) tasks.startNs[task] = NaN
    const startNs = Number.isNaN(tasks.startNs[task])
      ? endNs + Math.round((waitUs?.[task] || 0) * 1000)
      : tasks.startNs[task]
    endNs = startNs + tasks.durNs[task]
    const role = tasks.isCommunication[task] ? 'communication' : 'device'
    const process = lanes.ownProcess(
      role,
      role === 'device' ? 'Device' : 'Communication',
      severalDevices ? `device ${device[task]}` : undefined,
    )
    const stream = taskText(tasks, 'stream', task)
    const lane = lanes.lane(process, stream)
    lane.name ??= stream ? `Stream ${stream}` : 'Operators'
    const isStray = draft.isStray(startNs)
    tasks.slice[task] = draft.addDerivedSlice(
      lane.track,
      taskText(tasks, 'name', task),
      startNs,
      tasks.durNs[task],
      isStray ? SliceFlag.stray : 0,
    )
  }
}
