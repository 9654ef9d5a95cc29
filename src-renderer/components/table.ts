export type Cell = string | number | boolean | null | undefined

export interface TableColumn<Row> {
  /** Names the cell's slot, `#cell-<key>="{ row }"`, and the row's field unless `value` is given. */
  key: string
  title: string
  /** What is sorted and exported. */
  value?(row: Row): Cell
  /** Marks a column of numbers: right-aligned, and sorted largest first. */
  format?(value: number): string
  /** The unit of the raw value, for the CSV header. */
  unit?: string
  /** In pixels. Text columns without one share the room that is left. */
  width?: number
}

export interface TableSort {
  key: string
  descending: boolean
}

export function cellOf<Row>(column: TableColumn<Row>, row: Row): Cell {
  return column.value ? column.value(row) : (row as Record<string, Cell>)[column.key]
}

export function cellText<Row>(column: TableColumn<Row>, row: Row): string {
  const cell = cellOf(column, row)
  return column.format && typeof cell !== 'string' ? column.format(Number(cell ?? NaN)) : String(cell ?? '')
}

const collator = new Intl.Collator(undefined, { numeric: true })
const isMissing = (cell: Cell): boolean => cell === null || cell === undefined || Number.isNaN(cell)

/** Stable. Missing values go last in either direction. */
export function sortRows<Row>(rows: readonly Row[], column: TableColumn<Row>, descending: boolean): Row[] {
  function compare(a: Cell, b: Cell): number {
    if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b))
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`)
    return descending ? -order : order
  }
  return rows
    .map((row) => ({ row, cell: cellOf(column, row) }))
    .sort((a, b) => compare(a.cell, b.cell))
    .map(({ row }) => row)
}
