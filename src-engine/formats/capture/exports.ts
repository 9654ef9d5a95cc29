import { baseName, folderOf } from '../input'
import type { KnownFile } from './recognise'

const EXPORT_TIME = /_\d{14,17}(?=[._][^/]*$|$)/
const SLICE = /_slice_\d+/
const TRAILING_NUMBERS = /(_\d+)+$/
/** In these folders, numbers at the end of a name count devices, models and iterations. */
const NUMBERED_FOLDER = /\/(timeline|summary|mindstudio_profiler_output)$/
const CORE_FOLDER = /\/core\d+[^/]*$/
const WHOLE_TRACES = [/^trace_view/, /^msprof(?!_tx)/]
const PARTIAL_TRACE =
  /^(task_time|hccl|step_trace|msprof_tx|acl|ge|runtime_api|thread_group|ai_stack_time)(_|$)/

const stemOf = ({ path }: KnownFile): string => baseName(path).replace(/\.\w+$/, '')

/** The name that the slices and iterations of an export share. */
export function familyOf(file: KnownFile): string {
  const stem = stemOf(file).replace(EXPORT_TIME, '').replace(SLICE, '')
  return NUMBERED_FOLDER.test(folderOf(file.path)) ? stem.replace(TRAILING_NUMBERS, '') : stem
}

/** Outside a profiler's own folders, only slices belong together, and another time means another capture. */
export const looseFamilyOf = (file: KnownFile): string =>
  SLICE.test(stemOf(file)) ? familyOf(file) : stemOf(file)

export const isWholeTrace = (file: KnownFile): boolean =>
  file.kind === 'trace' && WHOLE_TRACES.some((name) => name.test(stemOf(file)))

/** msprof also writes some lanes of its whole trace to files of their own. */
export const isPartialTrace = (file: KnownFile): boolean =>
  file.kind === 'trace' && PARTIAL_TRACE.test(stemOf(file))

/** Of exports made at different times, the newest. The files must be in order of name. */
export function newestExports(files: KnownFile[]): KnownFile[] {
  return [...new Map(files.map((file) => [file.path.replace(EXPORT_TIME, ''), file])).values()]
}

/** Of the files of one kind, those of the export that holds the most: its slices, or its cores. */
export function fullestExport(files: KnownFile[]): KnownFile[] {
  const isNested = ({ path }: KnownFile): boolean => /\/PROF_[^/]*\//.test(path)
  const outer = files.every(isNested) ? files : files.filter((file) => !isNested(file))
  const wholeChip = outer.filter(({ path }) => /\/simulator\/[^/]+$/.test(path))
  const exportOf = (file: KnownFile): string =>
    `${folderOf(file.path).replace(CORE_FOLDER, '')}/${familyOf(file)}`
  const exports = [...Map.groupBy(newestExports(wholeChip.length > 0 ? wholeChip : outer), exportOf).values()]
  const bytesOf = (slices: KnownFile[]): number => slices.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0)
  exports.sort((a, b) => bytesOf(b) - bytesOf(a))
  const named = WHOLE_TRACES.map((name) => exports.find(([file]) => name.test(stemOf(file))))
  return named.find(Boolean) ?? exports[0] ?? []
}
