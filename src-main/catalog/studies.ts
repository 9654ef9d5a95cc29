import { globSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { InputError, messageOf, unknownName } from '@engine/errors'
import { parseFields } from '@engine/fields'
import { studySchema, type Study } from '@engine/tuning/accuracy/study'
import { errorRecordOf } from '@engine/tuning/accuracy/trust'
import type { Validation } from '@engine/tuning/accuracy/validate'
import { resourcesFolder } from '../locations'
import { isFile, readTextFile } from './text-file'

const measurementsFolder = join(resourcesFolder, 'measurements')

export function builtInStudyIds(): string[] {
  return globSync('*.json', { cwd: measurementsFolder })
    .map((file) => basename(file, '.json'))
    .sort()
}

/** A built-in study by its id, or a user's file of the same form by its path. */
export function loadStudy(idOrPath: string): Study {
  const ids = builtInStudyIds()
  const path = ids.includes(idOrPath) ? join(measurementsFolder, `${idOrPath}.json`) : idOrPath
  if (!isFile(path)) throw unknownName('study', idOrPath, ids)
  const text = readTextFile(path)
  let content: unknown
  try {
    content = JSON.parse(text)
  } catch (error) {
    throw new InputError(`${path} is not valid JSON: ${messageOf(error)}.`)
  }
  return { id: basename(path, '.json'), ...parseFields(studySchema, content, path) }
}

/** Keeps a built-in study's errors for the trust label of runs, which has them from the next build on. */
export function recordErrors(validation: Validation): void {
  const path = join(measurementsFolder, 'recorded', `${validation.id}.json`)
  writeFileSync(path, `${JSON.stringify(errorRecordOf(validation))}\n`)
}
