import { randomUUID } from 'node:crypto'

/** For the name of a file that must replace no other: the time in UTC, then a random part. */
export function uniqueStamp(): string {
  return `${new Date().toISOString().slice(0, 19).replaceAll(/[-:]/g, '')}-${randomUUID().slice(0, 6)}`
}
