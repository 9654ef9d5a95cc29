import { unknownName } from '@engine/errors'
import { chromeTraceChunks } from '@engine/formats/export/chrome-trace'
import { csvChunks } from '@engine/formats/export/csv'
import { runTables } from '@engine/formats/export/run-tables'
import { bundleChunks } from './bundle'
import type { ExportedRun } from './exported-run'
import { reportPage } from './report/report'

export interface ExportOptions {
  /** For `csv`. By default the tasks, or the slices of a run that has none. */
  table?: string
}

interface ExportFormat {
  extension: string
  /** It can hold a comparison, whose baseline is the first run. */
  takesSeveral?: boolean
  /** The file, in pieces. */
  write(runs: ExportedRun[], options: ExportOptions): Iterable<string | Uint8Array>
}

export const EXPORT_FORMATS: Record<string, ExportFormat> = {
  trace: { extension: 'json', write: ([run]) => chromeTraceChunks(run) },
  csv: {
    extension: 'csv',
    write([run], { table }) {
      const tables = runTables(run)
      const [first = 'tasks'] = tables.keys()
      const make = tables.get(table ?? first)
      if (!make) throw unknownName('table', table ?? first, tables.keys())
      return csvChunks(make())
    },
  },
  bundle: { extension: 'pipescope', takesSeveral: true, write: bundleChunks },
  html: { extension: 'html', takesSeveral: true, write: (runs) => [reportPage(runs)] },
}

export function exportFormat(name: string): ExportFormat {
  if (!Object.hasOwn(EXPORT_FORMATS, name)) throw unknownName('format', name, Object.keys(EXPORT_FORMATS))
  return EXPORT_FORMATS[name]
}
