import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { afterAll } from 'vitest'

const folders: string[] = []
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })))

/** A new empty folder, removed after the test file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'pipescope-test-'))
  folders.push(folder)
  return folder
}

export function scratchFile(name: string, content: string | Uint8Array, folder = scratchFolder()) {
  const file = join(folder, name)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, content)
  return file
}

export const scratchStore = () => join(scratchFolder(), 'store.sqlite')
