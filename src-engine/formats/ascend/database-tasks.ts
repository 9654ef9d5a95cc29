import { TaskNumber } from '../../run/tasks'
import { nsBetween } from '../exact-time'
import type { SqlValue } from '../input'
import { databaseCounter } from '../tasks/counter-names'
import type { TaskList } from '../tasks/task-list'
import { spanOf, type ProfileDatabase } from './database'
import { amountOf } from './info-files'
import { integerOf, type SqlRecord } from './sql'

/** A task belongs to the step in which the host launched it, however late it ran. */
function stepFinder(database: ProfileDatabase): (task: SqlRecord) => string {
  const steps = [...database.records('STEP_TIME')]
  const launchNs = new Map(
    steps.length > 0 ? database.records('CANN_API').map((call) => [call.connectionId, call.startNs]) : [],
  )
  return (task) => {
    const timeNs = integerOf(launchNs.get(task.connectionId) ?? task.startNs) ?? 0n
    return String(steps.findLast(({ startNs }) => (integerOf(startNs) ?? 0n) <= timeNs)?.id ?? '')
  }
}

/** Rebuilds op_summary: the compute tasks and the communication operators, in order of start. */
export function readDatabaseTasks(database: ProfileDatabase, tasks: TaskList): void {
  const computeInfo = database.recordsBy('COMPUTE_TASK_INFO', 'globalTaskId')
  const compute = database.records('TASK').filter(({ globalTaskId }) => computeInfo.has(globalTaskId))
  const operators = [...compute, ...database.records('COMMUNICATION_OP')]
    .flatMap((record) => {
      const span = spanOf(record)
      return span && span.durNs >= 0 ? [{ record, ...span }] : []
    })
    .sort((a, b) => nsBetween(b.start, a.start.us, a.start.ps))
  const stepOf = stepFinder(database)
  const taskOfId = new Map<SqlValue | undefined, number>()
  const device = new Set(operators.map(({ record }) => record.deviceId).filter((id) => id !== undefined))

  for (const { record, start, durNs } of operators) {
    const info = computeInfo.get(record.globalTaskId) ?? record
    const text = (column: string): string => database.text(info[column])
    taskOfId.set(record.globalTaskId, tasks.count)
    const texts = {
      name: text('name') || text('opName'),
      type: text('opType'),
      coreType: info === record ? 'COMMUNICATION' : text('taskType'),
      step: stepOf(record),
      stream: String(record.streamId ?? ''),
      taskId: String(record.taskId ?? ''),
      inputShapes: text('inputShapes'),
      inputDtypes: text('inputDataTypes'),
      inputFormats: text('inputFormats'),
      outputShapes: text('outputShapes'),
      outputDtypes: text('outputDataTypes'),
      outputFormats: text('outputFormats'),
    }
    tasks.add(texts, start, durNs)
    tasks.setNumber(TaskNumber.blocks, amountOf(info.blockDim ?? info.blockNum) ?? NaN)
    tasks.setNumber(TaskNumber.mixBlocks, amountOf(info.mixBlockDim ?? info.mixBlockNum) ?? NaN)
    tasks.setNumber(
      TaskNumber.device,
      amountOf(record.deviceId ?? (device.size === 1 ? [...device][0] : undefined)) ?? NaN,
    )
    if (text('hf32Eligible')) tasks.setNumber(TaskNumber.hf32, Number(text('hf32Eligible') === 'YES'))
  }

  const counters = new Map<SqlValue | undefined, ReturnType<typeof databaseCounter>>()
  for (const { globalTaskId, name, value } of database.records('TASK_PMU_INFO')) {
    const task = taskOfId.get(globalTaskId)
    if (task === undefined || value === null) continue
    if (!counters.has(name)) counters.set(name, databaseCounter(database.text(name)))
    const counter = counters.get(name)!
    tasks.setNumber(counter.name, Number(value) / counter.divisor, task)
  }
}
