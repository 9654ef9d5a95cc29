import { TaskNumber, type TaskTextColumn } from '../../run/tasks'
import { parseExactTime } from '../exact-time'
import type { ImportLog } from '../import-log'
import { cellText } from '../tables/cells'
import type { Table } from '../tables/table'
import { counterName } from './counter-names'
import { StartPrecision } from './start-precision'
import type { TaskList, TaskTexts } from './task-list'

/** How one vendor's table of tasks names its columns. */
export interface TaskTableLayout {
  text: Partial<Record<TaskTextColumn, string[]>>
  start: string[]
  duration: string[]
  /** Numeric columns that are not counters. */
  identifiers: string[]
  /** For a table that also lists control tasks. */
  isOperator?(texts: TaskTexts): boolean
}

export const TASK_TABLE_LAYOUTS = {
  op_summary: {
    text: {
      name: ['Op Name', 'Name'],
      type: ['OP Type', 'Type'],
      coreType: ['Task Type', 'Accelerator Core'],
      step: ['Step Id', 'Infer ID'],
      stream: ['Stream ID'],
      taskId: ['Task ID'],
      inputShapes: ['Input Shapes'],
      inputDtypes: ['Input Data Types'],
      inputFormats: ['Input Formats'],
      outputShapes: ['Output Shapes'],
      outputDtypes: ['Output Data Types'],
      outputFormats: ['Output Formats'],
    },
    start: ['Task Start Time', 'Start Time'],
    duration: ['Task Duration', 'Duration'],
    identifiers: ['Model ID', 'Context ID'],
  },
  mlu_kernel_details: {
    text: {
      name: ['Kernel Name'],
      type: ['Operator'],
      coreType: ['Kernel Type'],
      stream: ['Stream Id'],
      taskId: ['Correlation Id'],
    },
    start: ['Start Time'],
    duration: ['Duration'],
    identifiers: ['Thread Id', 'External Id', 'Context Id', 'Dims', 'Tasktopo', 'Tasktopo Node'],
  },
  task_time: {
    text: { name: ['kernel_name'], coreType: ['kernel_type'], stream: ['stream_id'], taskId: ['task_id'] },
    start: ['task_start'],
    duration: ['task_time'],
    identifiers: ['task_stop(us)'],
    isOperator: ({ coreType = '' }) => /^(AI_|MIX_|KERNEL_|DSA|HCCL|COMMUNICATION)/.test(coreType),
  },
} satisfies Record<string, TaskTableLayout>

const NUMBER_TITLES = {
  [TaskNumber.blocks]: ['Block Dim', 'Block Num'],
  [TaskNumber.mixBlocks]: ['Mix Block Dim', 'Mix Block Num'],
  [TaskNumber.waitUs]: ['Task Wait Time(us)', 'Wait Time(us)'],
  [TaskNumber.device]: ['Device_id'],
}
const TOTAL_ROW = /^(total|sum|合计|总计):?$/i
/** As microseconds it would be past the year 5000, so a start with no unit that is this large is in nanoseconds. */
const EPOCH_NS = 1e17

/** Adds the rows of a table with one task a row. Every other numeric column is kept as a counter. */
export function readTaskTable(table: Table, layout: TaskTableLayout, tasks: TaskList, log: ImportLog): void {
  const { numbers } = table
  const textColumns = Object.entries(layout.text).map(
    ([field, titles]) => [field, table.column(...titles)] as const,
  )
  const [start, duration] = [table.timeColumn(...layout.start), table.timeColumn(...layout.duration)]
  const hf32 = table.column(TaskNumber.hf32)
  const named = Object.entries(NUMBER_TITLES).map(
    ([name, titles]) => [name, table.column(...titles)] as const,
  )
  const taken = [...textColumns, ...named].map(([, column]) => column)
  taken.push(start.column, duration.column, hf32, ...layout.identifiers.map((title) => table.column(title)))
  const counters = table.header.map((title, column) => [counterName(title), column] as const)
  const numberColumns = [...named, ...counters.filter(([name, column]) => name && !taken.includes(column))]
  const precision = new StartPrecision()

  for (const row of table.rows()) {
    const texts: TaskTexts = Object.fromEntries(
      textColumns.map(([field, column]) => [field, cellText(row[column])]),
    )
    if (layout.isOperator?.(texts) === false) continue
    const dur = parseExactTime(numbers.digits(row[duration.column]), duration.unitExponent)
    const startDigits = numbers.digits(row[start.column])
    const startTime = parseExactTime(
      startDigits,
      start.unitExponent ?? (Number(startDigits) >= EPOCH_NS ? -3 : 0),
    )
    if (!startTime && row.some((cell) => TOTAL_ROW.test(cell))) continue
    if (!dur || dur.us < 0 || (!texts.name && !startTime)) {
      log.repair('damaged-row')
      continue
    }
    if (startTime) precision.see(startDigits, startTime)
    tasks.add(texts, startTime, dur.us * 1000 + Math.round(dur.ps / 1000))
    for (const [name, column] of numberColumns)
      if (column >= 0) tasks.setNumber(name, numbers.value(row[column], name))
    if (cellText(row[hf32])) tasks.setNumber(TaskNumber.hf32, Number(/^[y1]/i.test(row[hf32])))
  }
  tasks.startErrorNs = Math.max(tasks.startErrorNs, precision.report(table.file.path, log))
}
