import { unknownName } from '@engine/errors'
import { chromeTraceChunks } from '@engine/formats/export/chrome-trace'
import { csvChunks } from '@engine/formats/export/csv'
import { runTables } from '@engine/formats/export/run-tables'
import type { OpenRun } from '@engine/run/run'

export interface ExportOptions {
  /** For `csv`. By default the tasks, or the slices of a run that has none. */
  table?: string
}

interface ExportFormat {
  extension: string
  /** The file, in pieces. */
  write(run: OpenRun, options: ExportOptions): Iterable<string | Uint8Array>
}

export const EXPORT_FORMATS: Record<string, ExportFormat> = {
  trace: { extension: 'json', write: chromeTraceChunks },
  csv: {
    extension: 'csv',
    write(run, { table }) {
      const tables = runTables(run)
      const [first = 'tasks'] = tables.keys()
      const make = tables.get(table ?? first)
      if (!make) throw unknownName('table', table ?? first, tables.keys())
      return csvChunks(make())
    },
  },
}

export function exportFormat(name: string): ExportFormat {
  if (!Object.hasOwn(EXPORT_FORMATS, name)) throw unknownName('format', name, Object.keys(EXPORT_FORMATS))
  return EXPORT_FORMATS[name]
}
