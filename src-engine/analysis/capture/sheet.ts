import { unknownName } from '../../errors'

export type SheetCell = string | number | null
/** `ratio` runs from 0 to 1, and `plain` is a number without a unit. A column of text has no unit. */
export type SheetUnit = 'us' | 'ratio' | 'bytes' | 'GB/s' | 'plain'

export interface SheetColumn {
  key: string
  unit?: SheetUnit
  /** Null or NaN where there is no value. */
  cell(row: number): SheetCell
}

/** A table whose cells are made when they are asked for, so that a million rows need no million objects. */
export interface Sheet {
  columns: SheetColumn[]
  rowCount: number
}

export interface SheetSort {
  key: string
  descending: boolean
}

const collator = new Intl.Collator('en', { numeric: true })

/** A number for each row that sorts as its cell does. */
function sortKeys({ unit, cell }: SheetColumn, rowCount: number): Float64Array {
  const keys = new Float64Array(rowCount)
  if (unit) return keys.map((_, row) => Number(cell(row) ?? NaN))
  const texts = Array.from(keys, (_, row) => String(cell(row) ?? ''))
  const places = new Map([...new Set(texts)].sort(collator.compare).map((text, place) => [text, place]))
  return keys.map((_, row) => places.get(texts[row])!)
}

/** The rows in order. It is stable, and missing numbers go last in either direction. */
export function orderRows({ columns, rowCount }: Sheet, sort?: SheetSort): Uint32Array {
  const order = new Uint32Array(rowCount).map((_, row) => row)
  if (!sort) return order
  const column = columns.find(({ key }) => key === sort.key)
  if (!column)
    throw unknownName(
      'column',
      sort.key,
      columns.map(({ key }) => key),
    )
  const sign = sort.descending ? -1 : 1
  const keys = sortKeys(column, rowCount).map((key) => (Number.isNaN(key) ? Infinity : sign * key))
  return order.sort((a, b) => keys[a] - keys[b] || a - b)
}

export function cellsOf({ columns }: Sheet, row: number): SheetCell[] {
  return columns.map((column) => {
    const cell = column.cell(row)
    return Number.isNaN(cell) ? null : cell
  })
}

/** A sheet of records, with a column for each field that `units` names. */
export function sheetOf<Row extends object>(
  rows: Row[],
  units: { [Key in keyof Row]?: SheetUnit | 'text' },
): Sheet {
  const columns = Object.entries<SheetUnit | 'text' | undefined>(units).map(([key, unit]) => ({
    key,
    unit: unit === 'text' ? undefined : unit,
    cell: (row: number) => (rows[row][key as keyof Row] ?? null) as SheetCell,
  }))
  return { columns, rowCount: rows.length }
}

/** Whether a text holds `wanted`, in any case. */
export function textMatcher(wanted = ''): (text: string) => boolean {
  const lowered = wanted.trim().toLowerCase()
  return (text) => text.toLowerCase().includes(lowered)
}
