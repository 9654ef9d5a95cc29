import { InputError } from '../errors'

const MIB = 2 ** 20
const GIB = 2 ** 30

/** What an import accepts. docs/importing.md states them. */
export const LIMITS = {
  fileBytes: 32 * GIB,
  unpackedBytes: 64 * GIB,
  /** Unpacked over packed size. Traces reach about 50, and deflate cannot pass 1,032. */
  packingRatio: 500,
  /** What may be unpacked at any ratio. */
  freelyUnpackedBytes: 256 * MIB,
  entries: 200_000,
  archiveDepth: 4,
  folderDepth: 64,
  jsonDepth: 512,
  /** One trace event or one row of a table, with all its fields. */
  recordBytes: 16 * MIB,
  /** What is read in one piece: a workbook, a JSON summary, a trace's other members. */
  documentBytes: 400 * MIB,
  /** Rows times columns, empty cells included. */
  sheetCells: 100_000_000,
  lanes: 1_000_000,
  names: 16_000_000,
} as const

/** Ends the whole import, where another fault in a side file would only cost that file. */
export class LimitError extends InputError {}

export function sizeText(bytes: number): string {
  return bytes >= GIB ? `${bytes / GIB} GiB` : `${bytes / MIB} MiB`
}

export function pastLimit(subject: string, limit: string): LimitError {
  return new LimitError(`${subject} is past the limit of ${limit}.`)
}
