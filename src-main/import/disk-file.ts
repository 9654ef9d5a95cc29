import Sqlite, { type Database as Connection } from 'better-sqlite3'
import { closeSync, copyFileSync, existsSync, openSync, readSync } from 'node:fs'
import { InputError, messageOf } from '@engine/errors'
import { readBytes, type Database, type InputFile, type SqlValue } from '@engine/formats/input'

const JOURNAL_MODE_OFFSET = 18
const WRITE_AHEAD_MODE = 2
const JOURNAL_SUFFIXES = ['-wal', '-journal']

/** A file by the name that the user knows, and where its bytes are. */
export interface DiskFile {
  path: string
  location: string
  sizeBytes: number
  cutShort?: boolean
}

function readAt({ path, location }: DiskFile, into: Uint8Array, position: number): number {
  let descriptor: number | undefined
  try {
    descriptor = openSync(location, 'r')
    let filled = 0
    for (let count = -1; count !== 0 && filled < into.length; filled += count)
      count = readSync(descriptor, into, filled, into.length - filled, position + filled)
    return filled
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${messageOf(error)}.`)
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

function openDatabase(path: string, location: string): Database {
  const damaged = (error: unknown): unknown =>
    error instanceof Sqlite.SqliteError
      ? new InputError(`${path} is a damaged database: ${error.message}.`)
      : error
  let connection: Connection
  try {
    connection = new Sqlite(location, { readonly: true, fileMustExist: true }).defaultSafeIntegers()
  } catch (error) {
    throw damaged(error)
  }
  const running = new Set<Iterator<unknown>>()
  return {
    *rows(sql) {
      try {
        const rows = connection.prepare<[], Record<string, SqlValue>>(sql).iterate()
        running.add(rows)
        yield* rows
        running.delete(rows)
      } catch (error) {
        throw damaged(error)
      }
    },
    close() {
      for (const rows of running) rows.return?.()
      connection.close()
    },
  }
}

/** `newScratchFile` is asked for a place to copy a database to, where reading it in place would write beside it. */
export function asInputFile(file: DiskFile, newScratchFile: () => string): InputFile {
  let databaseLocation: string | undefined

  function safeLocation(): string {
    const journals = JOURNAL_SUFFIXES.filter((suffix) => existsSync(file.location + suffix))
    if (journals.length === 0 && readBytes(input, JOURNAL_MODE_OFFSET, 1)[0] !== WRITE_AHEAD_MODE)
      return file.location
    const copy = newScratchFile()
    for (const suffix of ['', ...journals]) copyFileSync(file.location + suffix, copy + suffix)
    return copy
  }

  const input: InputFile = {
    path: file.path,
    sizeBytes: file.sizeBytes,
    cutShort: file.cutShort,
    readAt: (into, position) => readAt(file, into, position),
    openDatabase: () => openDatabase(file.path, (databaseLocation ??= safeLocation())),
  }
  return input
}

/** A path from an archive or an upload, made relative. It is only ever a label: no file is written under it. */
export function innerPath(name: string): string {
  return name
    .split(/[\\/]/)
    .filter((segment) => !['', '.', '..'].includes(segment))
    .join('/')
}
