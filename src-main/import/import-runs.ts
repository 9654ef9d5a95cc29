import { randomUUID } from 'node:crypto'
import { recognise } from '@engine/formats/capture/recognise'
import type { InputFile, ReadContext } from '@engine/formats/input'
import { readRuns, type Source } from '@engine/formats/read-runs'
import { storeFileTest } from '../store/connection'
import { NewPages } from '../store/packed-pages'
import type { AnnotatedRun } from '../store/store'
import { unpack } from './archives'
import { readBundle } from './bundle/read-bundle'
import { asInputFile, type DiskFile } from './disk-file'
import { UnpackArea } from './unpack-area'
import { walk, withSlashes } from './walk'

/** An absolute path, or the files of an upload. */
export type ImportSource = string | DiskFile[]

/** Reads runs from files, folders, archives and bundles. It writes nowhere but in `scratchFolder`. */
export async function importRuns(
  sources: ImportSource[],
  scratchFolder: string,
  progress: ReadContext['progress'],
  storeFile?: string,
): Promise<AnnotatedRun[]> {
  const area = new UnpackArea(scratchFolder, progress)
  const isOfStore = storeFile ? storeFileTest(storeFile) : () => false
  const opened: Source[] = []
  const bundled: AnnotatedRun[] = []
  for (const source of sources) {
    const warnings: string[] = []
    const warn = (message: string): void => void warnings.push(message)
    const found =
      typeof source === 'string' ? walk(source, warn, () => progress('Listing the files')) : source
    const files: InputFile[] = []
    const bundledBefore = bundled.length
    for (const file of found) {
      if (isOfStore(file.location)) continue
      for (const inner of await unpack(file, area, warn)) {
        const input = asInputFile(inner, area.newFile)
        const runs = readBundle(input, (fraction) => progress('Reading the bundle', fraction))
        if (runs) bundled.push(...runs)
        else files.push(input)
      }
    }
    // A folder or an archive with a bundle in it need not hold a capture as well.
    if (bundled.length > bundledBefore && !files.some((file) => 'kind' in recognise(file))) continue
    opened.push({ path: typeof source === 'string' ? withSlashes(source) : 'The upload', files, warnings })
  }
  const groupName = (folder: string): string => `${folder} #${randomUUID().slice(0, 8)}`
  return [...bundled, ...readRuns(opened, { progress, newPages: () => new NewPages() }, groupName)]
}
