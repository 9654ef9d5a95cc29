import { randomUUID } from 'node:crypto'
import type { InputFile, ReadContext } from '@engine/formats/input'
import { readRuns, type Source } from '@engine/formats/read-runs'
import type { Run } from '@engine/run/run'
import { storeFileTest } from '../store/connection'
import { NewPages } from '../store/packed-pages'
import { unpack } from './archives'
import { asInputFile, type DiskFile } from './disk-file'
import { UnpackArea } from './unpack-area'
import { walk, withSlashes } from './walk'

/** An absolute path, or the files of an upload. */
export type ImportSource = string | DiskFile[]

/** Reads runs from files, folders and archives. It writes nowhere but in `scratchFolder`. */
export async function importRuns(
  sources: ImportSource[],
  scratchFolder: string,
  progress: ReadContext['progress'],
  storeFile?: string,
): Promise<Run[]> {
  const area = new UnpackArea(scratchFolder, progress)
  const isOfStore = storeFile ? storeFileTest(storeFile) : () => false
  const opened: Source[] = []
  for (const source of sources) {
    const warnings: string[] = []
    const warn = (message: string): void => void warnings.push(message)
    const found =
      typeof source === 'string' ? walk(source, warn, () => progress('Listing the files')) : source
    const files: InputFile[] = []
    for (const file of found) {
      if (isOfStore(file.location)) continue
      for (const inner of await unpack(file, area, warn)) files.push(asInputFile(inner, area.newFile))
    }
    opened.push({ path: typeof source === 'string' ? withSlashes(source) : 'The upload', files, warnings })
  }
  const groupName = (folder: string): string => `${folder} #${randomUUID().slice(0, 8)}`
  return readRuns(opened, { progress, newPages: () => new NewPages() }, groupName)
}
