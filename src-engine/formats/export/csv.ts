import Papa from 'papaparse'

const ROWS_PER_CHUNK = 10_000
/** What makes a spreadsheet take a cell for a formula. A plain number is safe, whatever its sign. */
const FORMULA = /^(?![+-]?\d+(\.\d+)?\t?$)([\t\r]|\s*[=+\-@＝＋－＠])/

export type CsvCell = string | number | boolean | null | undefined

export interface CsvTable {
  header: string[]
  rows: Iterable<CsvCell[]>
}

/** CSV in pieces. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function* csvChunks({ header, rows }: CsvTable): Generator<string> {
  let batch: CsvCell[][] = [header]
  let isFirst = true
  function flush(): string {
    const text = `${Papa.unparse(batch, { escapeFormulae: FORMULA })}\r\n`
    // Excel takes a file for UTF-8 only if it has the mark, which scripts would rather not meet.
    const mark = isFirst && /\P{ASCII}/u.test(text) ? '\ufeff' : ''
    batch = []
    isFirst = false
    return mark + text
  }
  for (const row of rows) {
    if (batch.length === ROWS_PER_CHUNK) yield flush()
    batch.push(row.map((cell) => (Number.isNaN(cell) ? null : cell)))
  }
  yield flush()
}
