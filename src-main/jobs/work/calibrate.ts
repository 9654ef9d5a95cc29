import { basename, resolve } from 'node:path'
import { InputError } from '@engine/errors'
import type { Study } from '@engine/tuning/accuracy/study'
import { calibrate, type Calibration } from '@engine/tuning/calibrate/calibrate'
import { withFitted } from '@engine/tuning/calibrate/figures'
import { studyOfRun, studyOfTable, withHeldOutRows } from '@engine/tuning/calibrate/user-studies'
import type { CacheMode } from '@engine/tuning/estimate/schedule'
import { isBuiltInChip } from '../../catalog/chips'
import { openCatalog } from '../../catalog/open-catalog'
import { loadStudy } from '../../catalog/studies'
import { isFile, readTextFile } from '../../catalog/text-file'
import type { JobContext } from '../job'

export interface CalibrationRequest {
  chip: string
  /** Stored runs, and paths of CSV files. A part of their rows is held out. */
  sources?: string[]
  /** Built-in studies, which say themselves which rows are held out. */
  studies?: string[]
  figures?: string[]
  cache?: CacheMode
  rounds: number
}

export default function calibrateJob(
  { chip: chipName, sources = [], studies: studyIds = [], figures, cache, rounds }: CalibrationRequest,
  context: JobContext,
): Calibration & { chipFile: object } {
  const catalog = openCatalog()
  const chip = catalog.chip(chipName)
  const read = (source: string): Study => {
    if (isFile(source)) return studyOfTable(source, readTextFile(source), chipName, cache)
    if (/\.[ct]sv$/i.test(source)) throw new InputError(`There is no file ${resolve(source)}.`)
    return studyOfRun(context.store.open(source), chipName, cache)
  }
  const studies = [...withHeldOutRows(sources.map(read)), ...studyIds.map(loadStudy)]
  if (studies.length === 0) throw new InputError('Name a measured run or a CSV of timings to fit to.')
  const calibration = context.watched(() =>
    calibrate({ chip, studies, figures, rounds }, catalog, context.progress),
  )
  const head = {
    name: `${chip.name ?? basename(chip.id)}, calibrated`,
    extends: isBuiltInChip(chipName) ? chipName : resolve(chipName),
  }
  const values = Object.fromEntries(calibration.figures.map(({ path, after }) => [path, after]))
  return { ...calibration, chipFile: withFitted(head, values, studies.map(({ title }) => title).join('; ')) }
}
