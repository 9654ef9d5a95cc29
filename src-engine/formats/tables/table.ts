import Papa from 'papaparse'
import type { ImportLog } from '../import-log'
import type { InputFile } from '../input'
import { LIMITS, pastLimit, sizeText } from '../limits'
import { detectEncoding, headText, textChunks } from '../text'
import { NumberStyle } from './cells'
import { columnKey, tableKindOf, type TableKind } from './header'

const DELIMITERS = [',', ';', '\t', '|']
const MAX_TITLE_LINES = 50
const STYLE_SAMPLE_ROWS = 500
/** Columns whose commas separate the items of a list. */
const LIST_COLUMN = /shape|dims$|detail|info$|stack|name$/
const UNIT_EXPONENTS: Record<string, number> = { s: 6, ms: 3, us: 0, ns: -3 }

interface Layout {
  kind?: TableKind
  delimiter: string
  /** How many lines stand above the header. */
  titleLines: number
}

const withLineFeeds = (text: string): string => text.replaceAll(/\r\n?/g, '\n')

/** Finds a header that we know, under any title lines and with any common delimiter. */
export function findLayout(head: string): Layout | undefined {
  const lines = withLineFeeds(head).split('\n', MAX_TITLE_LINES)
  for (const [titleLines, line] of lines.entries()) {
    for (const delimiter of DELIMITERS.filter((candidate) => line.includes(candidate))) {
      const kind = tableKindOf(line.replaceAll('"', '').split(delimiter))
      if (kind) return { kind, delimiter, titleLines }
    }
  }
  return undefined
}

/** A CSV file of any size, in any encoding and locale. Cells come trimmed, and columns are found by name. */
export class Table {
  readonly header: string[]
  readonly keys: string[]
  readonly numbers: NumberStyle
  private readonly layout: Layout
  private readonly encoding: string

  constructor(
    readonly file: InputFile,
    private readonly log: ImportLog,
    private readonly onProgress?: (fraction: number) => void,
  ) {
    this.layout = findLayout(headText(file)) ?? { delimiter: ',', titleLines: 0 }
    this.encoding = detectEncoding(file)
    if (!this.encoding.startsWith('utf'))
      log.warn(`${file.path} is not UTF-8. It was read as ${this.encoding}.`)
    const [header = [], ...sample] = this.records().take(STYLE_SAMPLE_ROWS)
    this.header = header.slice(0, header.findLastIndex(Boolean) + 1)
    this.keys = this.header.map(columnKey)
    const numeric = this.keys.map((key) => !LIST_COLUMN.test(key))
    const cells = sample.flatMap((row) => row.filter((_, column) => numeric[column]))
    this.numbers = new NumberStyle(cells, this.layout.delimiter)
  }

  /** The column with the first of these titles that is present, or -1. */
  column(...titles: string[]): number {
    return titles.map((title) => this.keys.indexOf(columnKey(title))).find((column) => column >= 0) ?? -1
  }

  /** As `column`, for titles followed by any unit of time, and the power of ten that makes it microseconds. */
  timeColumn(...titles: string[]): { column: number; unitExponent?: number } {
    for (const [unit, unitExponent] of Object.entries(UNIT_EXPONENTS)) {
      const column = this.column(...titles.map((title) => `${title}(${unit})`))
      if (column >= 0) return { column, unitExponent }
    }
    return { column: this.column(...titles) }
  }

  /** The rows below the header, without blank ones, repeats of the header, or a last one that breaks off. */
  *rows(): Generator<string[]> {
    const { header } = this
    const records = this.records()
    for (let next = records.next(); ; next = records.next()) {
      const row = next.value
      if (next.done && row.length === 0) return
      if (next.done && row.length < header.length) return this.log.repair('damaged-row')
      if (header.some((title, column) => title !== row[column])) yield row
      if (next.done) return
    }
  }

  /** Yields each record that ends its line, and returns what follows the last of them. */
  private *records(): Generator<string[], string[]> {
    const parser = new Papa.Parser({ delimiter: this.layout.delimiter, newline: '\n' })
    const parse = (text: string, isPartial: boolean): Papa.ParseResult<string[]> =>
      parser.parse(text, 0, isPartial)
    const trimmed = (row: string[] = []): string[] => row.map((cell) => cell.trim())
    let { titleLines } = this.layout
    let pending = ''
    let characters = 0
    for (const chunk of textChunks(this.file, this.encoding)) {
      this.onProgress?.(Math.min(1, characters / this.file.sizeBytes))
      characters += chunk.length
      pending += withLineFeeds(chunk.replace(/^\ufeff/, ''))
      for (; titleLines > 0; titleLines--) pending = pending.slice(pending.indexOf('\n') + 1)
      const { data, meta } = parse(pending, true)
      pending = pending.slice(meta.cursor)
      if (pending.length > LIMITS.recordBytes)
        throw pastLimit(`The length of a row in ${this.file.path}`, sizeText(LIMITS.recordBytes))
      yield* data.map(trimmed).filter((row) => row.some(Boolean))
    }
    const last = trimmed(parse(pending, false).data[0])
    return last.some(Boolean) ? last : []
  }
}
