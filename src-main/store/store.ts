import Sqlite, { type Database } from 'better-sqlite3'
import { InputError, messageOf } from '@engine/errors'
import type { OpenRun, Run, RunId, RunParts, RunSummary } from '@engine/run/run'
import type { Annotations } from './annotations'
import { connect, fileIdentity, isDamage, setAside } from './connection'
import { decodePart, encodePart } from './part-codec'

const CACHED_RUNS = 8
const KEPT_IN_TRASH_MS = 7 * 24 * 3600_000

export type ListedRun = { run: RunId; createdAt: string; isBaseline: boolean } & Annotations & RunSummary
export type AnnotatedRun = Run & Partial<Annotations>

interface RunRow {
  id: number
  name: string
  created_at: string
  summary: string
  tags: string
  note: string
  is_baseline: number
  deleted_at: string | null
}

const runIdOf = (rowId: number | bigint): RunId => `r${rowId}`
const rowIdOf = (run: string): number => (/^r\d+$/.test(run) ? Number(run.slice(1)) : 0)

function listed(row: RunRow): ListedRun {
  return {
    run: runIdOf(row.id),
    ...(JSON.parse(row.summary) as RunSummary),
    name: row.name,
    createdAt: row.created_at,
    tags: JSON.parse(row.tags) as string[],
    note: row.note,
    isBaseline: row.is_baseline === 1,
  }
}

/** The runs in one SQLite file. Each thread and process opens a Store of its own. */
export class Store {
  private connection: Database
  private identity: string | undefined
  /** Parts never change and ids are never used again, so what was loaded stays true. Oldest use first. */
  private readonly loadedParts = new Map<number, Map<string, unknown>>()

  constructor(readonly file: string) {
    this.connection = connect(file)
    this.identity = fileIdentity(file)
  }

  /** Stores all of the runs or none. */
  save(runs: AnnotatedRun[]): RunId[] {
    return this.write(() => {
      const insertChunk = this.database.prepare('INSERT INTO chunks VALUES (?, ?, ?, ?)')
      return runs.map(({ summary, parts, tags = [], note = '' }) => {
        const rowId = this.database
          .prepare('INSERT INTO runs (name, created_at, summary, tags, note) VALUES (?, ?, ?, ?, ?)')
          .run(
            summary.name,
            new Date().toISOString(),
            JSON.stringify(summary),
            JSON.stringify(tags),
            note,
          ).lastInsertRowid
        for (const [name, part] of Object.entries(parts)) {
          if (part === undefined) continue
          let sequence = 0
          for (const chunk of encodePart(part)) insertChunk.run(rowId, name, sequence++, chunk)
        }
        return runIdOf(rowId)
      })
    })
  }

  /** Oldest first. */
  list(): ListedRun[] {
    return this.rows('deleted_at IS NULL').map(listed)
  }

  /** `run` is an id, a name that only one run has, or the word `baseline`. */
  summary(run: string): ListedRun {
    return listed(this.row(run))
  }

  open(run: string): OpenRun & { summary: ListedRun } {
    const row = this.row(run)
    const partNames = this.reading(`Run ${runIdOf(row.id)}`, () =>
      this.database
        .prepare<[number], string>('SELECT part FROM chunks WHERE run_id = ? AND sequence = 0')
        .pluck()
        .all(row.id),
    )
    const part = <Name extends keyof RunParts>(name: Name): RunParts[Name] | undefined =>
      partNames.includes(name) ? (this.loadPart(row.id, name) as RunParts[Name]) : undefined
    return { id: runIdOf(row.id), summary: listed(row), partNames, part }
  }

  rename(run: string, name: string): void {
    this.write(() => this.update(this.row(run), 'name', name))
  }

  annotate(run: string, { tags, note }: Partial<Annotations>): void {
    this.write(() => {
      if (tags) this.update(this.row(run), 'tags', JSON.stringify([...new Set(tags)]))
      if (note !== undefined) this.update(this.row(run), 'note', note)
    })
  }

  /** There is at most one. */
  setBaseline(run: string | null): RunId | null {
    return this.write(() => {
      const chosen = run === null ? undefined : this.row(run)
      for (const row of this.rows('is_baseline')) this.update(row, 'is_baseline', 0)
      return chosen ? this.update(chosen, 'is_baseline', 1) : null
    })
  }

  /** Moves runs to the trash, and clears it of those that have had their time there. */
  delete(runs: string[]): RunId[] {
    const now = new Date().toISOString()
    const deleted = this.write(() =>
      runs.map((run) => this.row(run)).map((row) => this.update(row, 'deleted_at', now)),
    )
    const expired = this.rows('deleted_at < ?', new Date(Date.now() - KEPT_IN_TRASH_MS).toISOString())
    if (expired.length > 0) this.purge(expired.map(({ id }) => runIdOf(id)))
    return deleted
  }

  /** In the order they were deleted. */
  listTrash(): (ListedRun & { deletedAt: string })[] {
    return this.rows('deleted_at IS NOT NULL')
      .map((row) => ({ ...listed(row), deletedAt: row.deleted_at! }))
      .sort((a, b) => a.deletedAt.localeCompare(b.deletedAt))
  }

  /** By default the runs that were deleted last. */
  restore(runs?: RunId[]): RunId[] {
    return this.write(() => {
      const rows =
        runs?.map((run) => this.rows('id = ? AND deleted_at IS NOT NULL', rowIdOf(run))[0] ?? run) ??
        this.rows('deleted_at = (SELECT max(deleted_at) FROM runs)')
      if (rows.length === 0) throw new InputError('There is nothing to restore.')
      return rows.map((row) => {
        if (typeof row === 'string')
          throw new InputError(`There is no run with the id "${row}" in the trash.`)
        return this.update(row, 'deleted_at', null)
      })
    })
  }

  /** Removes runs from the trash for good, and gives their space back. */
  purge(runs: RunId[]): void {
    this.write(() => {
      const remove = this.database.prepare('DELETE FROM runs WHERE id = ? AND deleted_at IS NOT NULL')
      for (const run of runs) remove.run(rowIdOf(run))
    })
    for (const run of runs) this.loadedParts.delete(rowIdOf(run))
    this.write(() => this.database.exec('PRAGMA incremental_vacuum'))
  }

  setting(key: string): string | undefined {
    return this.reading('A setting', () =>
      this.database.prepare<[string], string>('SELECT value FROM settings WHERE key = ?').pluck().get(key),
    )
  }

  setSetting(key: string, value: string): void {
    this.write(() => this.database.prepare('INSERT OR REPLACE INTO settings VALUES (?, ?)').run(key, value))
  }

  close(): void {
    this.connection.close()
  }

  /** Moves on to the new store when any thread or process has set this one aside. */
  private get database(): Database {
    if (!this.connection.inTransaction && fileIdentity(this.file) !== this.identity) {
      this.connection.close()
      this.loadedParts.clear()
      this.connection = connect(this.file)
      this.identity = fileIdentity(this.file)
    }
    return this.connection
  }

  private write<T>(work: () => T): T {
    try {
      return this.database.transaction(work).immediate()
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError)) throw error
      if (isDamage(error)) {
        this.connection.close()
        throw new InputError(`${setAside(this.file, error)} Nothing was stored: try again.`)
      }
      const hint = /FULL|IOERR/.test(error.code) ? ' Is the disk full?' : ''
      throw new InputError(
        `Cannot write to the store ${this.file}: ${error.message}.${hint} Nothing was stored.`,
      )
    }
  }

  private reading<T>(subject: string, read: () => T): T {
    try {
      return read()
    } catch (error) {
      throw new InputError(`${subject} cannot be read from ${this.file}: ${messageOf(error)}.`)
    }
  }

  private update({ id }: RunRow, column: keyof RunRow, value: string | number | null): RunId {
    this.database.prepare(`UPDATE runs SET ${column} = ? WHERE id = ?`).run(value, id)
    return runIdOf(id)
  }

  private rows(condition: string, ...values: (string | number)[]): RunRow[] {
    return this.reading('The list of runs', () =>
      this.database
        .prepare<unknown[], RunRow>(`SELECT * FROM runs WHERE ${condition} ORDER BY id`)
        .all(...values),
    )
  }

  private row(run: string): RunRow {
    const [found] = run === 'baseline' ? this.rows('is_baseline') : this.rows('id = ?', rowIdOf(run))
    if (found?.deleted_at === null) return found
    const named = this.rows('name = ? AND deleted_at IS NULL', run)
    if (named.length === 1) return named[0]
    if (named.length === 0)
      throw new InputError(`There is no run "${run}" in ${this.file}.${found ? ' It is in the trash.' : ''}`)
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
      const load = (): unknown => decodePart((sequence) => select.get(rowId, name, sequence)!)
      parts.set(name, this.reading(`The part "${name}" of run ${runIdOf(rowId)}`, load))
    }
    return parts.get(name)
  }
}
