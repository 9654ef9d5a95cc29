import { InputError, unknownName } from '../../errors'
import type { Tasks, TaskTextColumn } from '../../run/tasks'
import { textMatcher } from './sheet'

/** What the calls of one row have in common. A type is split by core, as in the profiler's own statistics. */
export const GROUPINGS = {
  type: ['type', 'coreType'],
  name: ['name', 'type', 'coreType'],
  shape: ['type', 'inputShapes', 'inputDtypes', 'coreType'],
} as const satisfies Record<string, TaskTextColumn[]>
export type Grouping = keyof typeof GROUPINGS

const SEARCHED: TaskTextColumn[] = ['name', 'type', 'coreType', 'inputShapes', 'inputDtypes']

export interface TaskFilter {
  kind?: 'compute' | 'communication'
  step?: string
  /** Found in the name, type, core, input shapes or input types, in any case. */
  text?: string
  /** Only the calls that share a row with this task. */
  like?: { task: number; by: Grouping }
  /** Only the calls with an impossible counter. */
  flagged?: boolean
}

export function checkTask(tasks: Tasks, task: number): void {
  if (task >= tasks.count) throw new InputError(`There is no task ${task}: the run has ${tasks.count}.`)
}

export function stepsOfTasks({ strings, text }: Tasks): string[] {
  return Array.from(new Set(text.step), (id) => strings[id]).filter(Boolean)
}

function tasksWithText(tasks: Tasks, wanted: string): (task: number) => boolean {
  const isMatch = tasks.strings.map(textMatcher(wanted))
  const columns = SEARCHED.map((column) => tasks.text[column])
  return (task) => columns.some((ids) => isMatch[ids[task]])
}

function tasksLike(tasks: Tasks, like: NonNullable<TaskFilter['like']>): (task: number) => boolean {
  checkTask(tasks, like.task)
  const columns = GROUPINGS[like.by].map((column) => tasks.text[column])
  return (task) => columns.every((ids) => ids[task] === ids[like.task])
}

/** `scopeNs` sums the tasks of the kind and step, so that a search does not change a row's share. */
export function selectTasks(tasks: Tasks, filter: TaskFilter): { selected: Uint32Array; scopeNs: number } {
  const { kind, step, text, like, flagged } = filter
  if (step !== undefined && !stepsOfTasks(tasks).includes(step))
    throw unknownName('step', step, stepsOfTasks(tasks))
  const stepId = step === undefined ? undefined : tasks.strings.indexOf(step)
  const tests: ((task: number) => boolean)[] = []
  if (text) tests.push(tasksWithText(tasks, text))
  if (like) tests.push(tasksLike(tasks, like))
  if (flagged) {
    const impossible = new Set(tasks.impossible?.map(({ task }) => task))
    tests.push((task) => impossible.has(task))
  }
  const selected = new Uint32Array(tasks.count)
  let count = 0
  let scopeNs = 0
  for (let task = 0; task < tasks.count; task++) {
    if (kind && tasks.isCommunication[task] !== Number(kind === 'communication')) continue
    if (stepId !== undefined && tasks.text.step[task] !== stepId) continue
    scopeNs += tasks.durNs[task]
    if (tests.every((test) => test(task))) selected[count++] = task
  }
  return { selected: selected.subarray(0, count), scopeNs }
}

/** Numbers the groups in order of appearance: the group of each selected task, and each group's first task. */
export function groupTasks(
  tasks: Tasks,
  selected: Uint32Array,
  by: Grouping,
): { groupAt: Uint32Array; firstTasks: number[] } {
  const groupAt = new Uint32Array(selected.length)
  let firstTasks: number[] = []
  // Each column splits the groups so far, which keeps the key a number.
  for (const column of GROUPINGS[by]) {
    const ids = tasks.text[column]
    const groups = new Map<number, number>()
    firstTasks = []
    for (let at = 0; at < selected.length; at++) {
      const key = groupAt[at] * tasks.strings.length + ids[selected[at]]
      let group = groups.get(key)
      if (group === undefined) groups.set(key, (group = firstTasks.push(selected[at]) - 1))
      groupAt[at] = group
    }
  }
  return { groupAt, firstTasks }
}
