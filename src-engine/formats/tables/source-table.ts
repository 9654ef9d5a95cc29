import type { GrowingPages } from '../../run/pages'
import { storeTable, type Cell, type SourceTable } from '../../run/source-tables'
import { cellText } from './cells'
import type { Table } from './table'

const TEXT_COLUMN = /name$|shapes?$|stack$|dims$/
/** A timestamp in microseconds with its three decimals has more digits than a double holds. */
const TIMESTAMP_FROM = 1e12

function* cellRows(tables: Table[], header: string[]): Generator<Cell[]> {
  for (const table of tables) {
    const columns =
      table.header === header ? header.map((_, column) => column) : header.map((title) => table.column(title))
    const isText = table.keys.map((key) => TEXT_COLUMN.test(key))
    for (const row of table.rows()) {
      yield columns.map((column) => {
        const digits = isText[column] ? '' : table.numbers.digits(row[column])
        if (digits === '') return cellText(row[column]) || null
        return Math.abs(Number(digits)) < TIMESTAMP_FROM ? Number(digits) : digits
      })
    }
  }
}

/** Keeps a table, or the slices of one, as it is. */
export function readSourceTable(name: string, slices: Table[], pages: GrowingPages): SourceTable {
  return storeTable(name, slices[0].header, cellRows(slices, slices[0].header), pages)
}
