import { randomUUID } from 'node:crypto'
import { realpath, rename, rm, stat } from 'node:fs/promises'
import { resolve } from 'node:path'
import { z } from 'zod'
import { InputError } from '@engine/errors'
import { csvChunks } from '@engine/formats/export/csv'
import { runTables } from '@engine/formats/export/run-tables'
import { offerDownload, readDownload } from '../../export/downloads'
import { EXPORT_FORMATS, exportFormat } from '../../export/formats'
import { STRIPPABLE } from '../../export/strip'
import type exportJob from '../../jobs/work/export'
import { storeFileTest } from '../../store/connection'
import { call, type CallContext } from '../api'

const request = z.object({
  run: z.string(),
  others: z.array(z.string()).optional(),
  format: z.string(),
  table: z.string().optional(),
  strip: z.array(z.enum(STRIPPABLE)).optional(),
})
const cell = z.union([z.string(), z.number(), z.boolean(), z.null()])

/** Writes beside the target and then renames, so that a failed or cancelled export leaves what was there. */
async function exportToFile(
  order: z.output<typeof request>,
  out: string,
  context: CallContext,
): Promise<number> {
  const write = (file: string): Promise<number> =>
    context.jobs.run<typeof exportJob>('export', { ...order, file, shownAs: out }, context)
  const existing = await stat(out).catch(() => undefined)
  if (existing && !existing.isFile()) return write(out)
  const target = existing ? await realpath(out) : out
  if (storeFileTest(context.store.file)(target))
    throw new InputError(`${out} is the store itself. Choose another file.`)
  const partial = `${target}.${randomUUID().slice(0, 8)}.part`
  try {
    const bytes = await write(partial)
    await rename(partial, target)
    return bytes
  } finally {
    await rm(partial, { force: true }).catch(() => {})
  }
}

export const calls = {
  /** What `format` and `table` can be for this run. */
  exportChoices: call(z.object({ run: z.string() }), ({ run }, { store }) => ({
    formats: Object.keys(EXPORT_FORMATS),
    tables: [...runTables(store.open(run)).keys()],
  })),

  exportRun: call(request.extend({ out: z.string().min(1) }), async ({ out, ...order }, context) => ({
    run: context.store.summary(order.run).run,
    format: order.format,
    out: resolve(out),
    bytes: await exportToFile(order, resolve(out), context),
  })),

  /** The same bytes for a page, which fetches them with `readDownload`. */
  prepareDownload: call(request, async (order, context) => {
    const { extension } = exportFormat(order.format)
    // A run's name may hold what is being stripped.
    const name = order.strip?.length ? 'run' : context.store.summary(order.run).name
    const stem = [order.others?.length ? 'comparison' : name.replace(/\.(json|csv)$/, ''), order.table]
      .filter(Boolean)
      .join('-')
    const fileName = `${stem.replaceAll(/[^\p{L}\p{N}._-]+/gu, '_')}.${extension}`
    const downloadId = await offerDownload((file) =>
      context.jobs.run<typeof exportJob>('export', { ...order, file, shownAs: fileName }, context),
    )
    return { downloadId, fileName }
  }),

  readDownload: call(z.object({ downloadId: z.string() }), ({ downloadId }) => readDownload(downloadId)),

  /** Any table as CSV, with spreadsheet formulas defused. */
  tableToCsv: call(z.object({ header: z.array(z.string()), rows: z.array(z.array(cell)) }), (table) =>
    [...csvChunks(table)].join(''),
  ),
}

type ExportCalls = typeof calls
declare module '../api' {
  interface Api extends ExportCalls {}
}
