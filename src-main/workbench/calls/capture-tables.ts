import { z } from 'zod'
import { callSheet, operatorSheet } from '@engine/analysis/capture/operators'
import { INSTRUCTION_GROUPINGS, instructionSheet, sourceSheet } from '@engine/analysis/capture/other-sheets'
import { communicationSheet } from '@engine/analysis/capture/ranks'
import { cellsOf, orderRows, type Sheet } from '@engine/analysis/capture/sheet'
import { csvChunks } from '@engine/formats/export/csv'
import type { Store } from '../../store/store'
import { call } from '../api'
import { capturePart, ranksOfJob } from '../capture-runs'

const index = z.number().int().nonnegative()
const text = z.string().max(1000).optional()
const step = z.string().optional()
const grouping = z.enum(['type', 'name', 'shape'])

const table = z.discriminatedUnion('of', [
  z.object({
    of: z.literal('operators'),
    by: z.enum([...grouping.options, 'call']),
    kind: z.enum(['compute', 'communication']).optional(),
    like: z.object({ task: index, by: grouping }).optional(),
    flagged: z.boolean().optional(),
    step,
    text,
  }),
  z.object({ of: z.literal('communication'), step, text }),
  z.object({
    of: z.literal('instructions'),
    by: z.enum(INSTRUCTION_GROUPINGS),
    core: z.string().optional(),
    text,
  }),
  z.object({ of: z.literal('source'), name: z.string(), text }),
])

const request = z.object({
  run: z.string(),
  table,
  sort: z.object({ key: z.string(), descending: z.boolean() }).optional(),
  offset: index.default(0),
  limit: index.min(1).default(1000),
})
type Request = z.output<typeof request>

interface SortedSheet {
  key: string
  sheet: Sheet
  order: Uint32Array
}

function makeSheet(store: Store, { run, table }: Request): Sheet {
  if (table.of === 'communication') return communicationSheet(ranksOfJob(store, run), table)
  if (table.of === 'source') return sourceSheet(store.open(run).part('tables') ?? [], table.name, table.text)
  if (table.of === 'instructions')
    return instructionSheet(capturePart(store, run, 'instructionProfile'), table)
  const tasks = capturePart(store, run, 'tasks')
  return table.by === 'call' ? callSheet(tasks, table) : operatorSheet(tasks, table.by, table)
}

/** The last table is kept, so that turning its pages or exporting it sorts nothing again. */
const lastSheets = new WeakMap<Store, SortedSheet>()

function sortedSheet(store: Store, input: Request): SortedSheet {
  const runs = input.table.of === 'communication' ? ranksOfJob(store, input.run) : [store.open(input.run)]
  const key = JSON.stringify([runs.map(({ id }) => id), input.table, input.sort])
  if (lastSheets.get(store)?.key !== key) {
    const sheet = makeSheet(store, input)
    lastSheets.set(store, { key, sheet, order: orderRows(sheet, input.sort) })
  }
  return lastSheets.get(store)!
}

export const calls = {
  /** One page of a table. With `aroundTask`, it is the page that holds that task, if one does. */
  captureTable: call(request.extend({ aroundTask: index.optional() }), (input, { store }) => {
    const { sheet, order } = sortedSheet(store, input)
    const { limit, aroundTask } = input
    const tasks = aroundTask === undefined ? undefined : sheet.columns.find(({ key }) => key === 'task')
    const place = tasks ? order.findIndex((row) => tasks.cell(row) === aroundTask) : -1
    const offset = place < 0 ? input.offset : place - (place % limit)
    return {
      columns: sheet.columns.map(({ key, unit }) => ({ key, unit })),
      total: sheet.rowCount,
      offset,
      rows: Array.from(order.subarray(offset, offset + limit), (row) =>
        Object.fromEntries(cellsOf(sheet, row).map((cell, at) => [sheet.columns[at].key, cell])),
      ),
    }
  }),

  /** The same page as CSV. Only the first has the header, and none a byte order mark, so that pages join. */
  captureTableCsv: call(request, (input, { store }) => {
    const { sheet, order } = sortedSheet(store, input)
    const { offset, limit } = input
    const header = sheet.columns.map(({ key }) => key)
    const rows = Array.from(order.subarray(offset, offset + limit), (row) => cellsOf(sheet, row))
    const csvOf = (some: typeof rows): string =>
      [...csvChunks({ header, rows: some })].join('').replace(/^\ufeff/, '')
    return { total: sheet.rowCount, csv: csvOf(rows).slice(offset > 0 ? csvOf([]).length : 0) }
  }),
}

type CaptureTableCalls = typeof calls
declare module '../api' {
  interface Api extends CaptureTableCalls {}
}
