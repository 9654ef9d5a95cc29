import type { Database } from 'better-sqlite3'
import { InputError } from '@engine/errors'

/** "PpSc" in the SQLite header tells our files from other people's databases. */
const APPLICATION_ID = 0x50705363

/** Entry n takes a store from format version n to n + 1. A released entry never changes. */
const MIGRATIONS = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     created_at TEXT NOT NULL,
     summary TEXT NOT NULL
   ) STRICT;
   CREATE TABLE chunks (
     run_id INTEGER NOT NULL REFERENCES runs (id) ON DELETE CASCADE,
     part TEXT NOT NULL,
     sequence INTEGER NOT NULL,
     data BLOB NOT NULL,
     PRIMARY KEY (run_id, part, sequence)
   ) STRICT;
   CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,
]

export const STORE_VERSION = MIGRATIONS.length

function checkedVersion(database: Database): number {
  const version = database.pragma('user_version', { simple: true }) as number
  const isOurs = database.pragma('application_id', { simple: true }) === APPLICATION_ID
  if (!isOurs && database.prepare('SELECT 1 FROM sqlite_schema').get()) {
    throw new InputError(`${database.name} is a database, but not a Pipescope store. It was left untouched.`)
  }
  if (version > STORE_VERSION) {
    throw new InputError(
      `${database.name} has store format ${version}, from a newer Pipescope; this one reads up to ${STORE_VERSION}.`,
    )
  }
  return isOurs ? version : 0
}

export function migrate(database: Database): void {
  if (database.transaction(checkedVersion)(database) === STORE_VERSION) return
  // Both only take effect before the first table exists.
  database.pragma('page_size = 32768')
  database.pragma('auto_vacuum = INCREMENTAL')
  const upgrade = database.transaction(() => {
    // Read again under the write lock: another process may have got here first.
    for (const migration of MIGRATIONS.slice(checkedVersion(database))) database.exec(migration)
    database.pragma(`application_id = ${APPLICATION_ID}`)
    database.pragma(`user_version = ${STORE_VERSION}`)
  })
  upgrade.immediate()
}
