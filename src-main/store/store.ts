import Sqlite, { type Database } from 'better-sqlite3'
import { mkdirSync } from 'node:fs'
import { dirname } from 'node:path'
import { InputError, messageOf } from '@engine/errors'
import type { OpenRun, Run, RunId, RunParts, RunSummary } from '@engine/run/run'
import { migrate } from './migrations'
import { decodePart, encodePart } from './part-codec'

const BUSY_TIMEOUT_MS = 60_000
const CACHED_RUNS = 8

export type ListedRun = { run: RunId; createdAt: string } & RunSummary

interface RunRow {
  id: number
  name: string
  created_at: string
  summary: string
}

const runIdOf = (rowId: number | bigint): RunId => `r${rowId}`

function listed(row: RunRow): ListedRun {
  return {
    run: runIdOf(row.id),
    ...(JSON.parse(row.summary) as RunSummary),
    name: row.name,
    createdAt: row.created_at,
  }
}

function openDatabase(file: string): Database {
  let database: Database | undefined
  try {
    mkdirSync(dirname(file), { recursive: true })
    database = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS })
    migrate(database)
    database.pragma('journal_mode = WAL')
    database.pragma('foreign_keys = ON')
    return database
  } catch (error) {
    database?.close()
    throw error instanceof InputError
      ? error
      : new InputError(`Cannot open the store ${file}: ${messageOf(error)}.`)
  }
}

/** The runs in one SQLite file. Each thread and process opens a Store of its own. */
export class Store {
  private readonly database: Database
  /** Parts never change and ids are never used again, so what was loaded stays true. Oldest use first. */
  private readonly loadedParts = new Map<number, Map<string, unknown>>()

  constructor(readonly file: string) {
    this.database = openDatabase(file)
  }

  /** Stores all of the runs or none. */
  save(runs: Run[]): RunId[] {
    const insertRun = this.database.prepare('INSERT INTO runs (name, created_at, summary) VALUES (?, ?, ?)')
    const insertChunk = this.database.prepare('INSERT INTO chunks VALUES (?, ?, ?, ?)')
    const saveOne = ({ summary, parts }: Run): RunId => {
      const rowId = insertRun.run(
        summary.name,
        new Date().toISOString(),
        JSON.stringify(summary),
      ).lastInsertRowid
      for (const [name, part] of Object.entries(parts)) {
        if (part === undefined) continue
        let sequence = 0
        for (const chunk of encodePart(part)) insertChunk.run(rowId, name, sequence++, chunk)
      }
      return runIdOf(rowId)
    }
    try {
      return this.database.transaction(() => runs.map(saveOne)).immediate()
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError)) throw error
      throw new InputError(`Cannot write to the store ${this.file}: ${error.message}. Nothing was stored.`)
    }
  }

  /** Oldest first. */
  list(): ListedRun[] {
    return this.database.prepare<[], RunRow>('SELECT * FROM runs ORDER BY id').all().map(listed)
  }

  /** `run` is an id, or a name that only one run has. */
  summary(run: string): ListedRun {
    return listed(this.row(run))
  }

  open(run: string): OpenRun {
    const row = this.row(run)
    const partNames = this.database
      .prepare<[number], string>('SELECT part FROM chunks WHERE run_id = ? AND sequence = 0')
      .pluck()
      .all(row.id)
    const part = <Name extends keyof RunParts>(name: Name): RunParts[Name] | undefined =>
      partNames.includes(name) ? (this.loadPart(row.id, name) as RunParts[Name]) : undefined
    return { id: runIdOf(row.id), summary: listed(row), partNames, part }
  }

  rename(run: string, name: string): void {
    this.database.prepare('UPDATE runs SET name = ? WHERE id = ?').run(name, this.row(run).id)
  }

  delete(runs: string[]): void {
    const rowIds = runs.map((run) => this.row(run).id)
    const remove = this.database.prepare('DELETE FROM runs WHERE id = ?')
    this.database.transaction(() => rowIds.forEach((rowId) => remove.run(rowId))).immediate()
    for (const rowId of rowIds) this.loadedParts.delete(rowId)
    this.database.exec('PRAGMA incremental_vacuum')
  }

  setting(key: string): string | undefined {
    return this.database
      .prepare<[string], string>('SELECT value FROM settings WHERE key = ?')
      .pluck()
      .get(key)
  }

  setSetting(key: string, value: string): void {
    this.database.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(key, value)
  }

  close(): void {
    this.database.close()
  }

  private row(run: string): RunRow {
    const byId = this.database.prepare<[number], RunRow>('SELECT * FROM runs WHERE id = ?')
    const found = /^r\d+$/.test(run) ? byId.get(Number(run.slice(1))) : undefined
    if (found) return found
    const named = this.database.prepare<[string], RunRow>('SELECT * FROM runs WHERE name = ?').all(run)
    if (named.length === 1) return named[0]
    if (named.length === 0) throw new InputError(`There is no run "${run}" in ${this.file}.`)
    throw new InputError(
      `Several runs are named "${run}". Use an id: ${named.map(({ id }) => runIdOf(id)).join(', ')}.`,
    )
  }

  private loadPart(rowId: number, name: string): unknown {
    const parts = this.loadedParts.get(rowId) ?? new Map<string, unknown>()
    this.loadedParts.delete(rowId)
    this.loadedParts.set(rowId, parts)
    if (this.loadedParts.size > CACHED_RUNS) this.loadedParts.delete(this.loadedParts.keys().next().value!)
    if (!parts.has(name)) {
      const select = this.database
        .prepare<[number, string, number], Buffer>(
          'SELECT data FROM chunks WHERE run_id = ? AND part = ? AND sequence = ?',
        )
        .pluck()
      try {
        parts.set(
          name,
          decodePart((sequence) => select.get(rowId, name, sequence)!),
        )
      } catch (error) {
        throw new InputError(
          `The part "${name}" of run ${runIdOf(rowId)} cannot be read: ${messageOf(error)}.`,
        )
      }
    }
    return parts.get(name)
  }
}
