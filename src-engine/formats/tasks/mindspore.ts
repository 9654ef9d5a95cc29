import { isRecord, parseLooseJson } from '../../run/loose-json'
import { TaskNumber } from '../../run/tasks'
import { parseExactTime } from '../exact-time'
import type { ImportLog } from '../import-log'
import { cellText } from '../tables/cells'
import type { Table } from '../tables/table'
import type { TaskList, TaskTexts } from './task-list'

const FULL_NAME = ['full_op_name', 'full_kernel_name']
const MILLISECONDS = 3

/** `op_info` has an entry for each tensor, under a key such as `input_0`. */
function tensorTexts(opInfo: string): TaskTexts {
  let info: unknown
  try {
    info = parseLooseJson(opInfo)
  } catch {
    return {}
  }
  const list = (side: string, field: string): string =>
    Object.entries(isRecord(info) ? info : {})
      .filter(([key]) => key.startsWith(side))
      .map(([, tensor]) => String((isRecord(tensor) && tensor[field]) || '').replace(/^NUMBER_TYPE_/, ''))
      .join(';')
  return {
    inputShapes: list('input', 'shape'),
    inputDtypes: list('input', 'data_type'),
    inputFormats: list('input', 'format'),
    outputShapes: list('output', 'shape'),
    outputDtypes: list('output', 'data_type'),
    outputFormats: list('output', 'format'),
  }
}

function describeOperators(framework: Table): [string, { texts: TaskTexts; blocks: number }][] {
  const cell = (row: string[], ...titles: string[]): string => cellText(row[framework.column(...titles)])
  return Array.from(framework.rows(), (row) => {
    const texts = {
      type: cell(row, 'op_type', 'kernel_type'),
      stream: cell(row, 'stream_id'),
      taskId: cell(row, 'task_id'),
      ...tensorTexts(cell(row, 'op_info')),
    }
    return [cell(row, ...FULL_NAME), { texts, blocks: framework.numbers.value(cell(row, 'block_dim')) }]
  })
}

/** MindSpore gives each operator a time but no start, and describes it in a second table. */
export function readMindSporeTasks(times: Table, frameworks: Table[], tasks: TaskList, log: ImportLog): void {
  const described = new Map(frameworks.flatMap(describeOperators))
  const nameColumn = times.column(...FULL_NAME)
  const { column, unitExponent } = times.timeColumn('execution_time')
  if (unitExponent === undefined)
    log.warn('MindSpore gives execution_time no unit. It was read as milliseconds.')
  for (const row of times.rows()) {
    const name = row[nameColumn]
    const dur = parseExactTime(times.numbers.digits(row[column]), unitExponent ?? MILLISECONDS)
    if (!dur || dur.us < 0) {
      log.repair('damaged-row')
      continue
    }
    const { texts, blocks = NaN } = described.get(name) ?? {}
    const type = /([^/]+)-op\d+$/.exec(name)?.[1]
    tasks.add({ name, type, coreType: 'AI_CORE', ...texts }, undefined, dur.us * 1000 + dur.ps / 1000)
    tasks.setNumber(TaskNumber.blocks, blocks)
  }
}
