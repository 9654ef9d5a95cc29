import { globSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { unknownName } from '@engine/errors'
import { withFitted } from '@engine/tuning/calibrate/figures'
import { resourcesFolder } from '../locations'
import { readTextFile } from './text-file'

const fitsFolder = join(resourcesFolder, 'measurements', 'fits')

/** A file in `resources/measurements/fits/`: how one built-in chip file gets its fitted figures. */
export interface Fit {
  /** From the resources folder. */
  file: string
  /** A chip that has that file's figures. */
  chip: string
  studies: string[]
  figures: string[]
}

export function loadFit(id: string): Fit {
  const ids = globSync('*.json', { cwd: fitsFolder }).map((file) => basename(file, '.json'))
  if (!ids.includes(id)) throw unknownName('fit', id, ids.sort())
  return JSON.parse(readTextFile(join(fitsFolder, `${id}.json`)))
}

/** Returns the path of the file that it rewrote. */
export function applyFit({ file, studies }: Fit, values: Record<string, number>): string {
  const path = join(resourcesFolder, file)
  const content = withFitted(JSON.parse(readTextFile(path)), values, `fitted rows of ${studies.join(', ')}`)
  writeFileSync(path, `${JSON.stringify(content, null, 2)}\n`)
  return path
}
