import type { OpenRun } from '../../run/run'
import { tableRows } from '../../run/source-tables'
import { TASK_TEXT_COLUMNS, taskText, type Tasks } from '../../run/tasks'
import { SliceFlag, sliceName, sliceRange, type Timeline } from '../../run/timeline'
import { usText } from '../exact-time'
import { TASK_TABLE_LAYOUTS } from '../tasks/task-table'
import type { CsvCell, CsvTable } from './csv'

/** In op_summary's columns, so that it imports again. The tab after a start keeps its digits in a spreadsheet. */
function taskTable(tasks: Tasks, originNs: bigint): CsvTable {
  const { text, start, duration } = TASK_TABLE_LAYOUTS.op_summary
  const numbers = Object.values(tasks.numbers)
  return {
    header: [
      ...TASK_TEXT_COLUMNS.map((column) => text[column][0]),
      `${start[0]}(us)`,
      `${duration[0]}(us)`,
      ...Object.keys(tasks.numbers),
    ],
    rows: tasks.durNs.entries().map(([task, durNs]) => [
      ...TASK_TEXT_COLUMNS.map((column) => {
        const cell = taskText(tasks, column, task)
        return cell && column.endsWith('Shapes') ? `"${cell}"` : cell
      }),
      Number.isNaN(tasks.startNs[task])
        ? null
        : `${usText(originNs + BigInt(Math.round(tasks.startNs[task])))}\t`,
      durNs / 1000,
      ...numbers.map((values) => values[task]),
    ]),
  }
}

function* sliceRows(timeline: Timeline): Generator<CsvCell[]> {
  const { startNs, durNs, flags } = timeline.slices
  for (const track of timeline.tracks) {
    const [first, end] = sliceRange(timeline, track)
    for (let slice = first; slice < end; slice++) {
      const notes = Object.entries(SliceFlag).flatMap(([name, flag]) => (flags[slice] & flag ? [name] : []))
      yield [
        track.group,
        track.name,
        sliceName(timeline, slice),
        startNs[slice],
        durNs[slice],
        notes.join(' '),
      ]
    }
  }
}

/** A column for each plain field that any of the records has. */
function recordTable(records: object[] = []): CsvTable {
  const plain = records.map(
    (record) => new Map(Object.entries(record).filter(([, value]) => typeof value !== 'object')),
  )
  const header = [...new Set(plain.flatMap((fields) => [...fields.keys()]))]
  return { header, rows: plain.map((fields) => header.map((title) => fields.get(title))) }
}

/** Each table that a run may have: the part that it needs, and how it is made. The first is the default. */
const TABLES: Record<string, [string, (run: OpenRun) => CsvTable]> = {
  tasks: ['tasks', (run) => taskTable(run.part('tasks')!, BigInt(run.part('capture')?.originNs ?? 0))],
  slices: [
    'timeline',
    (run) => ({
      header: ['group', 'lane', 'name', 'startNs', 'durNs', 'flags'],
      rows: sliceRows(run.part('timeline')!),
    }),
  ],
  steps: ['stepTimes', (run) => recordTable(run.part('stepTimes'))],
  communication: [
    'communication',
    (run) =>
      recordTable(
        run
          .part('communication')!
          .ops.map((op) => ({ ...op, bytes: op.transfers.reduce((sum, { bytes }) => sum + bytes, 0) })),
      ),
  ],
  links: ['communication', (run) => recordTable(run.part('communication')!.links)],
  pipes: [
    'opProfile',
    (run) =>
      recordTable(
        run
          .part('opProfile')!
          .subCores.flatMap(({ block, name, timeUs, pipes }) =>
            Object.entries(pipes).map(([pipe, load]) => ({ block, subCore: name, timeUs, pipe, ...load })),
          ),
      ),
  ],
  paths: [
    'opProfile',
    (run) =>
      recordTable(
        run
          .part('opProfile')!
          .subCores.flatMap(({ block, name, paths }) =>
            paths.map((path) => ({ block, subCore: name, ...path })),
          ),
      ),
  ],
  instructions: ['instructionProfile', (run) => recordTable(run.part('instructionProfile')!.instructions)],
  lines: ['instructionProfile', (run) => recordTable(run.part('instructionProfile')!.lines)],
}

/** The tables that this run can export, by name. */
export function runTables(run: OpenRun): Map<string, () => CsvTable> {
  const tables = new Map<string, () => CsvTable>()
  for (const [name, [part, make]] of Object.entries(TABLES))
    if (run.partNames.includes(part)) tables.set(name, () => make(run))
  for (const table of run.part('tables') ?? []) {
    if (!tables.has(table.name))
      tables.set(table.name, () => ({ header: table.header, rows: tableRows(table) }))
  }
  return tables
}
