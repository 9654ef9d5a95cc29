import type { GrowingPages, Pages } from './pages'

const ROWS_PER_PAGE = 1000

/** Null is a missing value. Numbers that a double would round, such as timestamps, stay text. */
export type Cell = string | number | null

/** A table of the capture that is kept as it is, such as operator or memory statistics. */
export interface SourceTable {
  /** What it was recognised as, such as `op_statistic`. Unique within the run. */
  name: string
  header: string[]
  rowCount: number
  /** Read it with `tableRows`. */
  pages: Pages
}

declare module './run' {
  interface RunParts {
    tables: SourceTable[]
  }
}

export function storeTable(
  name: string,
  header: string[],
  rows: Iterable<Cell[]>,
  pages: GrowingPages,
): SourceTable {
  const encoder = new TextEncoder()
  let page: Cell[][] = []
  let rowCount = 0
  const flush = (): void => pages.add(encoder.encode(JSON.stringify(page)))
  for (const row of rows) {
    page.push(row)
    if (++rowCount % ROWS_PER_PAGE > 0) continue
    flush()
    page = []
  }
  if (page.length > 0) flush()
  return { name, header, rowCount, pages }
}

/** The rows from `firstRow` on. Pages are loaded as they are reached. */
export function* tableRows({ pages }: SourceTable, firstRow = 0): Generator<Cell[]> {
  const decoder = new TextDecoder()
  for (let index = Math.floor(firstRow / ROWS_PER_PAGE); index < pages.count; index++) {
    const rows = JSON.parse(decoder.decode(pages.page(index))) as Cell[][]
    yield* rows.slice(Math.max(0, firstRow - index * ROWS_PER_PAGE))
  }
}
