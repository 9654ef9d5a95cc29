import type { Database } from 'better-sqlite3'
import { rmSync } from 'node:fs'
import { InputError, messageOf } from '@engine/errors'
import { uniqueStamp } from './stamp'

/** "PpSc" in the SQLite header tells our files from other people's databases. */
export const APPLICATION_ID = 0x50705363

/** Entry n takes a store from format version n to n + 1. A released entry never changes. */
export const MIGRATIONS = [
  `CREATE TABLE runs (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     created_at TEXT NOT NULL,
     summary TEXT NOT NULL,
     tags TEXT NOT NULL,
     note TEXT NOT NULL,
     is_baseline INTEGER NOT NULL DEFAULT 0,
     deleted_at TEXT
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

function checkedVersion(database: Database, newestVersion: number): number {
  const version = database.pragma('user_version', { simple: true }) as number
  const isOurs = database.pragma('application_id', { simple: true }) === APPLICATION_ID
  if (!isOurs && database.prepare('SELECT 1 FROM sqlite_schema').get()) {
    throw new InputError(`${database.name} is a database, but not a Pipescope store. It was left untouched.`)
  }
  if (version > newestVersion) {
    throw new InputError(
      `${database.name} has store format ${version}, from a newer Pipescope; this one reads up to ${newestVersion}.`,
    )
  }
  return isOurs ? version : 0
}

function backUp(database: Database, version: number): void {
  const backup = `${database.name}.format-${version}-${uniqueStamp()}`
  try {
    database.prepare('VACUUM INTO ?').run(backup)
  } catch (error) {
    rmSync(backup, { force: true })
    throw new InputError(
      `${database.name} needs an upgrade, but its backup failed: ${messageOf(error)}. It was left untouched.`,
    )
  }
}

/** Makes a new store, or backs up an older one and upgrades it in one transaction. */
export function migrate(database: Database, migrations = MIGRATIONS): void {
  const currentVersion = (): number => checkedVersion(database, migrations.length)
  const version = database.transaction(currentVersion)()
  if (version === migrations.length) return
  if (version > 0) {
    backUp(database, version)
  } else {
    // Both only take effect before the first table exists.
    database.pragma('page_size = 32768')
    database.pragma('auto_vacuum = INCREMENTAL')
  }
  const upgrade = database.transaction(() => {
    // Read again under the write lock: another process may have got here first.
    for (const migration of migrations.slice(currentVersion())) database.exec(migration)
    database.pragma(`application_id = ${APPLICATION_ID}`)
    database.pragma(`user_version = ${migrations.length}`)
  })
  upgrade.immediate()
}
