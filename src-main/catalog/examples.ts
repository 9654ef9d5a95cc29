import { globSync } from 'node:fs'
import { basename, join } from 'node:path'
import type { ProfileRequest } from '@engine/profiling/profile'
import { resourcesFolder } from '../locations'
import { readTextFile } from './text-file'

/** A file in `resources/examples/`: runs that are worth seeing side by side. */
export interface Example {
  id: string
  title: string
  description: string
  /** Quick enough to be made for a new store without being asked for. */
  starter?: boolean
  runs: ProfileRequest[]
}

export function builtInExamples(): Example[] {
  return globSync('examples/*.json', { cwd: resourcesFolder })
    .sort()
    .map((file) => ({
      id: basename(file, '.json'),
      ...JSON.parse(readTextFile(join(resourcesFolder, file))),
    }))
}
