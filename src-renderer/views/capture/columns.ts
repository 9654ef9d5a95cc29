import type { SheetUnit } from '@engine/analysis/capture/sheet'
import type { InputOf, ResultOf } from '@main/workbench/api'
import type { TableColumn } from '@renderer/components/table'
import { formatBytes, formatNumber, formatPercent, formatQuantity, formatUs } from '@renderer/format'
import { i18n, t } from '@renderer/i18n'

export type CaptureTable = InputOf<'captureTable'>['table']
export type TablePage = ResultOf<'captureTable'>
export type TableRow = TablePage['rows'][number]

export const PIPE_RATIO = /^(?:(ai[cv])_)?(\w+)_ratio$/

export const formatRate = (gbPerSecond: number | null): string =>
  formatQuantity((gbPerSecond ?? NaN) * 1e9, 'B/s')

const FORMATS: Record<SheetUnit, (value: number) => string> = {
  us: formatUs,
  ratio: formatPercent,
  bytes: formatBytes,
  'GB/s': formatRate,
  plain: (value) => formatNumber(value, 7),
}

const TEXT_WIDTHS: Record<string, number> = {
  coreType: 136,
  step: 52,
  busiestPipe: 104,
  pipe: 120,
  address: 110,
}
/** For a table that scrolls sideways anyway. */
const ROOMY_WIDTHS: Record<string, number> = { ...TEXT_WIDTHS, name: 250, type: 190, inputShapes: 210 }

/** A column under its translated title. A counter keeps the profiler's name, which its users know. */
export function columnOf<Row>(
  key: string,
  unit?: SheetUnit,
  value?: TableColumn<Row>['value'],
): TableColumn<Row> {
  const message = `capture.columns.${key}`
  const isKnown = /^\w+$/.test(key) && i18n.global.te(message, 'en')
  const title = isKnown ? t(message) : key.replace(/_ratio$/, '').replaceAll('_', ' ')
  if (!unit) return { key, title, value }
  const width = Math.max(unit === 'ratio' ? 72 : 92, 36 + 7.5 * title.length)
  return { key, title, value, width, format: FORMATS[unit], unit: unit === 'plain' ? undefined : unit }
}

/** The titles of a source table are the file's own. */
export function columnsOfPage({ columns, rows }: TablePage, table: CaptureTable): TableColumn<TableRow>[] {
  if (table.of === 'source') {
    return columns.map(({ key, unit }) => {
      const letters = Math.max(key.length, ...rows.map((row) => (unit ? 9 : String(row[key] ?? '').length)))
      return { key, title: key, format: unit && FORMATS[unit], width: Math.min(360, 30 + 7.5 * letters) }
    })
  }
  const widths = columns.length > 11 ? ROOMY_WIDTHS : TEXT_WIDTHS
  return columns
    .filter(({ key }) => !['task', 'slice', 'flagged'].includes(key))
    .map(({ key, unit }) => ({ width: widths[key], ...columnOf<TableRow>(key, unit) }))
}

export const SPLIT_FIELDS = [
  'stepUs',
  'computeUs',
  'exposedCommunicationUs',
  'idleUs',
  'overlappedUs',
] as const
