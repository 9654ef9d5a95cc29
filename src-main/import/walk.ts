import { readdirSync, realpathSync, statSync } from 'node:fs'
import { join, sep } from 'node:path'
import { InputError, messageOf } from '@engine/errors'
import { LimitError, LIMITS, pastLimit } from '@engine/formats/limits'
import type { DiskFile } from './disk-file'

export const withSlashes = (location: string): string => location.split(sep).join('/')

/** The regular files at or under an absolute path. Links are followed, each folder once. */
export function walk(root: string, warn: (message: string) => void, onProgress: () => void): DiskFile[] {
  const files: DiskFile[] = []
  const visited = new Set<string>()
  let entries = 0

  function visit(location: string, depth: number): void {
    onProgress()
    const status = statSync(location)
    if (status.isFile())
      return void files.push({ path: withSlashes(location), location, sizeBytes: status.size })
    if (!status.isDirectory() && depth === 0) throw new Error('it is neither a file nor a folder')
    if (!status.isDirectory() || visited.has(realpathSync(location))) return
    visited.add(realpathSync(location))
    if (depth > LIMITS.folderDepth)
      throw pastLimit(`The nesting of folders in ${root}`, `${LIMITS.folderDepth} levels`)
    const names = readdirSync(location)
    if ((entries += names.length) > LIMITS.entries)
      throw pastLimit(`The number of files in ${root}`, `${LIMITS.entries} entries`)
    for (const name of names) {
      try {
        visit(join(location, name), depth + 1)
      } catch (error) {
        if (error instanceof LimitError) throw error
        warn(`${join(location, name)} was left out: ${messageOf(error)}.`)
      }
    }
  }

  try {
    visit(root, 0)
  } catch (error) {
    if (error instanceof LimitError) throw error
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT'
    throw new InputError(
      isMissing ? `There is no file or folder ${root}.` : `Cannot read ${root}: ${messageOf(error)}.`,
    )
  }
  return files
}
