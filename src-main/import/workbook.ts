import { writeFileSync } from 'node:fs'
import Papa from 'papaparse'
import readWorkbook from 'read-excel-file/node'
import type { DiskFile } from './disk-file'
import type { UnpackArea } from './unpack-area'

/** A number this large is a timestamp that a double has rounded. An exponent tells the table's reader so. */
const ROUNDED_FROM = 1e14

const numberText = (text: string): string =>
  Math.abs(Number(text)) < ROUNDED_FROM ? text : Number(text).toExponential()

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
