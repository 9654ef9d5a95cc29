import { readFileSync, writeFileSync } from 'node:fs'
import Papa from 'papaparse'
import readWorkbook from 'read-excel-file/node'
import { LIMITS, pastLimit } from '@engine/formats/limits'
import type { DiskFile } from './disk-file'
import type { UnpackArea } from './unpack-area'

/** A number this large is a timestamp that a double has rounded. An exponent tells the table's reader so. */
const ROUNDED_FROM = 1e14

const numberText = (text: string): string =>
  Math.abs(Number(text)) < ROUNDED_FROM ? text : Number(text).toExponential()

/** A sheet is read into a full grid, so one far-off cell could take all memory. */
export function checkSheetSize({ path, location }: DiskFile): void {
  let rows = 0
  let columns = 0
  for (const [, letters, row] of readFileSync(location, 'latin1').matchAll(/[\s:]r=["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row))
    columns = Math.max(
      columns,
      [...letters].reduce((number, letter) => number * 26 + parseInt(letter, 36) - 9, 0),
    )
  }
  if (rows * Math.max(1, columns) > LIMITS.sheetCells)
    throw pastLimit(`The area of ${path}`, `${LIMITS.sheetCells} cells`)
}

/** Turns each sheet of an xlsx file into a CSV file beside it. */
export async function sheetsAsTables({ path, location }: DiskFile, area: UnpackArea): Promise<DiskFile[]> {
  const sheets = await readWorkbook(location, { parseNumber: numberText })
  const filled = sheets.filter(({ data }) => data.length > 0)
  return filled.map(({ sheet, data }) => {
    const text = Buffer.from(`${Papa.unparse(data, { newline: '\n' })}\n`)
    const sheetPath =
      filled.length === 1
        ? path
        : path.replace(/(\.xlsx)?$/i, (end) => ` (${sheet.replaceAll('/', ' ')})${end}`)
    const table = { path: sheetPath, location: area.newFile(), sizeBytes: text.length }
    writeFileSync(table.location, text)
    return table
  })
}
