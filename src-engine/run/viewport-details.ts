import { TASK_TEXT_COLUMNS, taskText, type Tasks, type TaskTextColumn } from './tasks'
import { locateSlice, sliceName, type SliceIndex, type Timeline, type TrackIndex } from './timeline'
import { arrowBetween, rowOfSlice, type Arrow } from './viewport-flows'

const LISTED_LINKS = 100

export interface SliceFacts {
  slice: SliceIndex
  name: string
  track: TrackIndex
  depth: number
  startNs: number
  durNs: number
  flags: number
}

export interface LinkedSlice extends SliceFacts {
  flowName: string
  arrow: Arrow
}

export interface SliceLinks {
  /** Its neighbours in its row. */
  previous?: SliceIndex
  next?: SliceIndex
  incoming: LinkedSlice[]
  outgoing: LinkedSlice[]
}

export interface TaskFacts {
  task: number
  text: Partial<Record<TaskTextColumn, string>>
  numbers: [name: string, value: number][]
}

export function sliceFacts(timeline: Timeline, slice: SliceIndex): SliceFacts {
  const { startNs, durNs, flags } = timeline.slices
  return {
    slice,
    name: sliceName(timeline, slice),
    ...locateSlice(timeline, slice),
    startNs: startNs[slice],
    durNs: durNs[slice],
    flags: flags[slice],
  }
}

export function sliceLinks(timeline: Timeline, slice: SliceIndex): SliceLinks {
  const { flows, rowStarts, strings } = timeline
  function linked(ownEnd: Uint32Array, otherEnd: Uint32Array): LinkedSlice[] {
    const found: LinkedSlice[] = []
    let flow = -1
    while (found.length < LISTED_LINKS && (flow = ownEnd.indexOf(slice, flow + 1)) >= 0) {
      found.push({
        ...sliceFacts(timeline, otherEnd[flow]),
        flowName: strings[flows.name[flow]],
        arrow: arrowBetween(timeline, flows.from[flow], flows.to[flow]),
      })
    }
    return found
  }
  const row = rowOfSlice(timeline, slice)
  return {
    previous: slice > rowStarts[row] ? slice - 1 : undefined,
    next: slice + 1 < rowStarts[row + 1] ? slice + 1 : undefined,
    incoming: linked(flows.to, flows.from),
    outgoing: linked(flows.from, flows.to),
  }
}

/** The operator row of a slice, without its empty cells. */
export function taskOfSlice(tasks: Tasks, slice: SliceIndex): TaskFacts | undefined {
  const task = tasks.slice.indexOf(slice)
  if (task < 0) return undefined
  const texts = TASK_TEXT_COLUMNS.map((column) => [column, taskText(tasks, column, task)])
  return {
    task,
    text: Object.fromEntries(texts.filter(([, text]) => text !== '')),
    numbers: Object.entries(tasks.numbers)
      .map(([name, values]): [string, number] => [name, values[task]])
      .filter(([, value]) => Number.isFinite(value)),
  }
}
