import type { Database, InputFile, SqlValue } from '../input'

export type SqlRecord = Record<string, SqlValue | undefined>

export function withDatabase<T>(file: InputFile, read: (database: Database) => T): T {
  const database = file.openDatabase()
  try {
    return read(database)
  } finally {
    database.close()
  }
}

/** Real tables only: a view could run any query. */
export function tableNames(database: Database): string[] {
  return Array.from(database.rows("SELECT name FROM sqlite_schema WHERE type = 'table'"), ({ name }) =>
    String(name),
  )
}

/** Every row by column name, or none if this version has no such table. `table` must be a name from our own code. */
export function tableRecords(database: Database, table: string): Iterable<SqlRecord> {
  return tableNames(database).includes(table) ? database.rows(`SELECT * FROM ${table}`) : []
}

/** Some versions store their integers as text. */
export function integerOf(value: SqlValue | undefined): bigint | undefined {
  if (typeof value === 'bigint') return value
  if (typeof value === 'number' && Number.isFinite(value)) return BigInt(Math.round(value))
  return typeof value === 'string' && /^-?\d+$/.test(value) ? BigInt(value) : undefined
}
