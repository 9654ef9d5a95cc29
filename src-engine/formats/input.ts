import type { GrowingPages } from '../run/pages'
import { LIMITS, pastLimit, sizeText } from './limits'

export type SqlValue = string | number | bigint | Uint8Array | null

/** A read-only SQLite connection. Integers come as bigint. */
export interface Database {
  rows(sql: string): Iterable<Record<string, SqlValue>>
  close(): void
}

export interface InputFile {
  /** With `/` between folders. An archive counts as a folder. */
  path: string
  sizeBytes: number
  /** Fills `into` from `position` on, as far as the file goes, and returns how many bytes that was. */
  readAt(into: Uint8Array, position: number): number
  openDatabase(): Database
  /** It is the readable start of something packed that breaks off. */
  cutShort?: boolean
}

export interface ReadContext {
  progress(stage: string, fraction?: number): void
  newPages(): GrowingPages
}

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1)
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')))

/** Orders names as people do: rank2 before rank10. */
export const naturalOrder = new Intl.Collator('en', { numeric: true }).compare

export function readBytes(file: InputFile, position: number, length: number): Uint8Array {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, file.sizeBytes - position)))
  return bytes.subarray(0, file.readAt(bytes, position))
}

export function checkDocumentSize(file: Pick<InputFile, 'path' | 'sizeBytes'>): void {
  if (file.sizeBytes > LIMITS.documentBytes)
    throw pastLimit(file.path, `${sizeText(LIMITS.documentBytes)} for a file of its kind`)
}

/** A stretch of a file, as a file. */
export function fileSection(file: InputFile, start: number, sizeBytes: number): InputFile {
  return {
    ...file,
    sizeBytes,
    readAt: (into, position) =>
      file.readAt(into.subarray(0, Math.max(0, sizeBytes - position)), start + position),
  }
}
