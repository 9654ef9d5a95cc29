import Sqlite, { type Database } from 'better-sqlite3'
import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  statSync,
  writeSync,
} from 'node:fs'
import { dirname } from 'node:path'
import { InputError, messageOf } from '@engine/errors'
import { defaultStoreFile } from '../locations'
import { APPLICATION_ID, migrate } from './migrations'
import { uniqueStamp } from './stamp'

export const NOTICE_SETTING = 'notice'
const BUSY_TIMEOUT_MS = 60_000
const BUSY_PAUSE_MS = 20
const SMALLEST_DATABASE_BYTES = 512
const FIRST_PAGE_BYTES = 32_768
const APPLICATION_ID_OFFSET = 68
const STDERR = 2
/** The database comes last, so that no new store finds the journal of the old one. */
const FILE_SUFFIXES = ['-wal', '-shm', '-journal', '']

const hasCode = (error: unknown, code: RegExp): boolean =>
  error instanceof Sqlite.SqliteError && code.test(error.code)

export const isDamage = (error: unknown): boolean => hasCode(error, /^SQLITE_(CORRUPT|NOTADB)/)

/** Differs once another file has taken this name. */
export function fileIdentity(file: string): string | undefined {
  const status = statSync(file, { bigint: true, throwIfNoEntry: false })
  return status && `${status.dev}:${status.ino}`
}

/** Knows a store's files under any name. Merely opening and closing one drops this process's locks on it. */
export function storeFileTest(storeFile: string): (file: string) => boolean {
  const own = FILE_SUFFIXES.flatMap((suffix) => fileIdentity(realpathSync(storeFile) + suffix) ?? [])
  return (file) => own.includes(fileIdentity(file) ?? '')
}

/** By its place, by the mark in its header, or else by the schema records on its first page. */
function wasStore(file: string): boolean {
  if (file === defaultStoreFile() && !process.env.PIPESCOPE_STORE) return true
  const page = Buffer.alloc(FIRST_PAGE_BYTES)
  const descriptor = openSync(file, 'r')
  readSync(descriptor, page)
  closeSync(descriptor)
  return (
    page.readUInt32BE(APPLICATION_ID_OFFSET) === APPLICATION_ID ||
    ['runs', 'chunks', 'settings'].every((table) => page.includes(`table${table}${table}`))
  )
}

/** SQLite does not wait for the lock that this needs, which matters when two processes make one store. */
function useWriteAheadLog(database: Database): void {
  for (let waitedMs = 0; ; waitedMs += BUSY_PAUSE_MS) {
    try {
      return void database.pragma('journal_mode = WAL')
    } catch (error) {
      if (!hasCode(error, /^SQLITE_BUSY/) || waitedMs > BUSY_TIMEOUT_MS) throw error
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, BUSY_PAUSE_MS)
    }
  }
}

function openChecked(file: string): Database {
  const sizeBytes = statSync(file, { throwIfNoEntry: false })?.size ?? 0
  // SQLite would take a file of one byte for an empty one, and overwrite it.
  if (sizeBytes > 0 && sizeBytes < SMALLEST_DATABASE_BYTES && statSync(file).isFile())
    throw new Sqlite.SqliteError('it is too short', 'SQLITE_NOTADB')
  const database = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS })
  try {
    migrate(database)
    // Chunks can be gigabytes, and each has a checksum of its own.
    for (const table of ['runs', 'settings']) {
      if (database.pragma(`quick_check(${table})`, { simple: true }) !== 'ok')
        throw new Sqlite.SqliteError(`its table of ${table} is malformed`, 'SQLITE_CORRUPT')
    }
    useWriteAheadLog(database)
    database.pragma('synchronous = FULL')
    database.pragma('foreign_keys = ON')
    return database
  } catch (error) {
    database.close()
    throw error
  }
}

/** Renames a damaged store, and starts a new one that holds a notice for the app. Returns the notice. */
export function setAside(file: string, damage: unknown): string {
  const location = realpathSync(file)
  const aside = `${location}.damaged-${uniqueStamp()}`
  for (const suffix of FILE_SUFFIXES)
    if (existsSync(location + suffix)) renameSync(location + suffix, aside + suffix)
  const notice = `The store ${file} is damaged (${messageOf(damage)}). It was set aside as ${aside}, and a new one was started.`
  const fresh = openChecked(location)
  fresh.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(NOTICE_SETTING, notice)
  fresh.close()
  return notice
}

function warn(message: string): void {
  try {
    // A worker's console loses what it holds when the worker is ended.
    writeSync(STDERR, `warning: ${message}\n`)
  } catch {
    // A window may have no terminal. It shows the notice instead.
  }
}

function openOrReplace(file: string): Database {
  const identity = fileIdentity(file)
  try {
    return openChecked(file)
  } catch (error) {
    if (!isDamage(error)) throw error
    // Otherwise another process has set it aside in the meantime.
    if (fileIdentity(file) === identity) {
      if (!wasStore(file))
        throw new InputError(
          `${file} is not a Pipescope store, or is damaged past recognition. It was left untouched.`,
        )
      warn(setAside(file, error))
    }
    return openChecked(file)
  }
}

export function connect(file: string): Database {
  try {
    mkdirSync(dirname(file), { recursive: true })
    return openOrReplace(file)
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`Cannot open the store ${file}: ${messageOf(error)}.`)
  }
}
