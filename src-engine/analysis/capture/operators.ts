import { TASK_TEXT_COLUMNS, TaskNumber, taskText, type Tasks, type TaskTextColumn } from '../../run/tasks'
import { NO_SLICE } from '../../run/timeline'
import type { Sheet, SheetColumn } from './sheet'
import { busiestPipeColumns, meansByGroup, taskMetrics } from './task-metrics'
import {
  checkTask,
  GROUPINGS,
  groupTasks,
  selectTasks,
  stepsOfTasks,
  type Grouping,
  type TaskFilter,
} from './task-selection'

/** What a capture can lack, and the column that would hold it. */
const LACKS = { types: 'type', shapes: 'inputShapes' } as const
export type Lack = keyof typeof LACKS | 'counters'

const flaggedTasks = (tasks: Tasks): Set<number> => new Set(tasks.impossible?.map(({ task }) => task))
const hasText = (tasks: Tasks, column: TaskTextColumn): boolean =>
  tasks.text[column].some((id) => tasks.strings[id] !== '')

/** The first of `keys` always, and the others if the capture has them. */
function textColumns(
  tasks: Tasks,
  keys: readonly TaskTextColumn[],
  taskAt: ArrayLike<number>,
): SheetColumn[] {
  return keys
    .filter((key, at) => at === 0 || hasText(tasks, key))
    .map((key) => ({ key, cell: (row) => taskText(tasks, key, taskAt[row]) }))
}

/** A row for each type, name or shape. `task` is its first call. */
export function operatorSheet(tasks: Tasks, by: Grouping, filter: TaskFilter = {}): Sheet {
  const { selected, scopeNs } = selectTasks(tasks, filter)
  const { groupAt, firstTasks } = groupTasks(tasks, selected, by)
  const rowCount = firstTasks.length
  const [calls, totalNs, minNs, maxNs, flagged] = [0, 0, Infinity, 0, 0].map((start) =>
    new Float64Array(rowCount).fill(start),
  )
  const impossible = flaggedTasks(tasks)
  for (let at = 0; at < selected.length; at++) {
    const group = groupAt[at]
    const durNs = tasks.durNs[selected[at]]
    calls[group]++
    totalNs[group] += durNs
    minNs[group] = Math.min(minNs[group], durNs)
    maxNs[group] = Math.max(maxNs[group], durNs)
    if (impossible.size > 0 && impossible.has(selected[at])) flagged[group]++
  }
  const metrics = taskMetrics(tasks).map((metric): SheetColumn => {
    const means = meansByGroup(metric, selected, groupAt, rowCount)
    return { key: metric.key, unit: metric.unit, cell: (row) => means[row] }
  })
  const columns: SheetColumn[] = [
    ...textColumns(tasks, GROUPINGS[by], firstTasks),
    { key: 'calls', unit: 'plain', cell: (row) => calls[row] },
    { key: 'totalUs', unit: 'us', cell: (row) => totalNs[row] / 1000 },
    { key: 'share', unit: 'ratio', cell: (row) => totalNs[row] / scopeNs },
    { key: 'meanUs', unit: 'us', cell: (row) => totalNs[row] / calls[row] / 1000 },
    ...busiestPipeColumns(metrics),
    { key: 'minUs', unit: 'us', cell: (row) => minNs[row] / 1000 },
    { key: 'maxUs', unit: 'us', cell: (row) => maxNs[row] / 1000 },
    ...metrics,
    { key: 'flagged', unit: 'plain', cell: (row) => flagged[row] },
    { key: 'task', unit: 'plain', cell: (row) => firstTasks[row] },
  ]
  return { columns, rowCount }
}

const sliceOf = (tasks: Tasks, task: number): number | null =>
  tasks.slice[task] === NO_SLICE ? null : tasks.slice[task]

/** A row for each call, in the capture's order. */
export function callSheet(tasks: Tasks, filter: TaskFilter = {}): Sheet {
  const { selected } = selectTasks(tasks, filter)
  const impossible = flaggedTasks(tasks)
  const metrics = taskMetrics(tasks).map(({ key, unit, values, weights }): SheetColumn => {
    return { key, unit, cell: (row) => (weights[selected[row]] > 0 ? values[selected[row]] : null) }
  })
  const numberColumn = (key: string, unit: 'us' | 'plain', counter: string): SheetColumn[] =>
    counter in tasks.numbers ? [{ key, unit, cell: (row) => tasks.numbers[counter][selected[row]] }] : []
  const columns: SheetColumn[] = [
    ...textColumns(tasks, ['name', 'type'], selected),
    { key: 'startUs', unit: 'us', cell: (row) => tasks.startNs[selected[row]] / 1000 },
    { key: 'durationUs', unit: 'us', cell: (row) => tasks.durNs[selected[row]] / 1000 },
    ...busiestPipeColumns(metrics),
    ...numberColumn('waitUs', 'us', TaskNumber.waitUs),
    ...textColumns(tasks, ['name', 'inputShapes', 'inputDtypes', 'coreType', 'step'], selected).slice(1),
    ...numberColumn('blocks', 'plain', TaskNumber.blocks),
    ...metrics,
    { key: 'flagged', unit: 'plain', cell: (row) => Number(impossible.has(selected[row])) },
    { key: 'task', unit: 'plain', cell: (row) => selected[row] },
    { key: 'slice', unit: 'plain', cell: (row) => sliceOf(tasks, selected[row]) },
  ]
  return { columns, rowCount: selected.length }
}

export interface OperatorFacts {
  lacks: Lack[]
  steps: string[]
  hasCommunication: boolean
  /** How many calls have an impossible counter. */
  flagged: number
}

export function operatorFacts(tasks: Tasks): OperatorFacts {
  const lacks = (['types', 'shapes'] as const).filter((lack) => !hasText(tasks, LACKS[lack]))
  const known: string[] = Object.values(TaskNumber)
  const hasCounters = Object.keys(tasks.numbers).some((name) => !known.includes(name))
  return {
    lacks: hasCounters ? lacks : [...lacks, 'counters'],
    steps: stepsOfTasks(tasks),
    hasCommunication: tasks.isCommunication.includes(1),
    flagged: flaggedTasks(tasks).size,
  }
}

export interface TaskDetails {
  task: number
  slice: number | null
  startUs: number
  durationUs: number
  text: Record<TaskTextColumn, string>
  counters: Record<string, number>
  impossible: { counter: string; value: number }[]
}

export function taskDetails(tasks: Tasks, task: number): TaskDetails {
  checkTask(tasks, task)
  const text = TASK_TEXT_COLUMNS.map((column) => [column, taskText(tasks, column, task)])
  const counters = Object.entries(tasks.numbers).map(([name, values]) => [name, values[task]] as const)
  return {
    task,
    slice: sliceOf(tasks, task),
    startUs: tasks.startNs[task] / 1000,
    durationUs: tasks.durNs[task] / 1000,
    text: Object.fromEntries(text) as TaskDetails['text'],
    counters: Object.fromEntries(counters.filter(([, value]) => !Number.isNaN(value))),
    impossible: (tasks.impossible ?? [])
      .filter((entry) => entry.task === task)
      .map(({ counter, value }) => ({ counter, value })),
  }
}
