import { baseName, folderOf, naturalOrder } from '../input'
import type { FileKind, KnownFile } from './recognise'

/** The folders that profilers make inside a capture. */
const INNER_FOLDER =
  /\/(ASCEND_PROFILER_OUTPUT|mindstudio_profiler_output|cambricon_output|analyze|host|device_\d+|timeline|summary|dump|simulator|core\d+(\.\w+core\d+)?)$/
const EXPORT_TIME = /_\d{14,17}(?=[._]|$)/
const WHOLE_TRACE = [/^trace_view/, /^msprof(?!_tx)/]
const PARTIAL_TRACE = /^(task_time|hccl|step_trace|msprof_tx|acl|ge|runtime_api|thread_group|ai_stack_time)\b/
const INFO_KINDS: FileKind[] = ['profiler_info', 'device_info', 'op_dump_info']
/** A capture has one of each, so several of them in a plain folder are several captures. */
const MAIN_KINDS: FileKind[] = [
  'trace',
  'database',
  'op_summary',
  'mlu_kernel_details',
  'mindspore_times',
  'visualize_data',
]

/** The files that make one run. */
export interface FoundCapture {
  /** Its folder, or its main file where it has no folder of its own. */
  path: string
  files: KnownFile[]
}

/** The name that the slices and iterations of one export share. */
export function familyOf({ path }: KnownFile): string {
  const stem = baseName(path)
    .replace(/\.\w+$/, '')
    .replace(EXPORT_TIME, '')
    .replace(/_slice_\d+/, '')
  return /\/(timeline|summary)$/.test(folderOf(path)) ? stem.replace(/(_\d+)+$/, '') : stem
}

function rootOf(path: string): string {
  let root = folderOf(path)
  while (INNER_FOLDER.test(root)) root = folderOf(root)
  return root
}

const deviceOf = ({ path }: KnownFile): string | undefined => /\/(device_\d+)\//.exec(path)?.[1]
const lastNumberOf = (file: KnownFile): string | undefined => /(\d+)\D*$/.exec(familyOf(file))?.[1]
export const holdsData = ({ kind }: KnownFile): boolean => !INFO_KINDS.includes(kind)

/** The older msprof layout exports each device into a folder of its own. */
function splitDevices({ path, files }: FoundCapture): FoundCapture[] | undefined {
  const data = files.filter((file) => MAIN_KINDS.includes(file.kind))
  const devices = new Set(data.map(deviceOf))
  if (devices.size < 2 || devices.has(undefined)) return undefined
  return Array.from(devices, (device) => ({
    path: `${path}/${device}`,
    files: files.filter((file) => deviceOf(file) === device),
  }))
}

/** Files of several captures in one folder belong together by the number in their names, such as a rank. */
function splitPlainFolder({ path, files }: FoundCapture): FoundCapture[] | undefined {
  const hasWholeTrace = files.some(
    (file) => file.kind === 'trace' && WHOLE_TRACE.some((name) => name.test(familyOf(file))),
  )
  const isPartial = (file: KnownFile): boolean =>
    hasWholeTrace && PARTIAL_TRACE.test(familyOf(file).replace(/(_\d+)+$/, ''))
  const main = files.filter(
    (file) => MAIN_KINDS.includes(file.kind) && folderOf(file.path) === path && !isPartial(file),
  )
  const families = [...Map.groupBy(main, (file) => `${file.kind}/${familyOf(file)}`).values()]
  if (new Set(families.map(([{ kind }]) => kind)).size === families.length) return undefined
  const numbered = Map.groupBy(families, ([file]) => `${file.kind}/${lastNumberOf(file)}`)
  const keyOf = (file: KnownFile): string => {
    const number = lastNumberOf(file)
    return number !== undefined && numbered.get(`${file.kind}/${number}`)!.length === 1
      ? number
      : `/${familyOf(file)}`
  }
  const sides = files.filter((file) => !main.includes(file))
  return Array.from(Map.groupBy(main, keyOf), ([key, own]) => ({
    path: own[0].path,
    files: [...own, ...sides.filter((file) => lastNumberOf(file) === key)],
  }))
}

/** Sorts recognised files into captures. */
export function findCaptures(files: KnownFile[]): FoundCapture[] {
  const byRoot = Map.groupBy(
    files.toSorted((a, b) => naturalOrder(a.path, b.path)),
    ({ path }) => rootOf(path),
  )
  for (const [root, own] of byRoot) {
    const outer = byRoot.get(folderOf(root))
    if (!outer || outer === own) continue
    const isFramework = outer.some(
      ({ kind, path }) => kind === 'profiler_info' || path.includes('/ASCEND_PROFILER_OUTPUT/'),
    )
    // A framework's folder holds msprof's own export of the same run.
    if (isFramework && baseName(root).startsWith('PROF_')) outer.push(...own.splice(0))
    else if (!outer.some(holdsData)) own.push(...outer)
  }
  const captures = Array.from(byRoot, ([path, own]) => ({ path, files: own }))
    .filter((capture) => capture.files.some(holdsData))
    .flatMap((capture) => splitDevices(capture) ?? splitPlainFolder(capture) ?? [capture])
    .map(({ path, files: own }) => ({
      path: own.length === 1 && folderOf(own[0].path) === path ? own[0].path : path,
      files: own,
    }))
  const ranks = captures.filter(({ path }) => !path.includes('/cluster_analysis_output'))
  return ranks.length > 0 ? ranks : captures
}

/** Of exports made at different times, the newest. */
export function newestExports(files: KnownFile[]): KnownFile[] {
  return [
    ...new Map(
      files.map((file) => [file.path.replace(new RegExp(`${EXPORT_TIME.source}(?=[^/]*$)`), ''), file]),
    ).values(),
  ]
}

/** Of the files of one kind, those of the export that holds the most: its slices, or its cores. */
export function fullestExport(files: KnownFile[]): KnownFile[] {
  const isNested = ({ path }: KnownFile): boolean => /\/PROF_[^/]*\//.test(path)
  const outer = files.every(isNested) ? files : files.filter((file) => !isNested(file))
  const wholeChip = outer.filter(({ path }) => /\/simulator\/[^/]+$/.test(path))
  const families = [...Map.groupBy(newestExports(wholeChip.length > 0 ? wholeChip : outer), familyOf)]
  const bytesOf = (family: KnownFile[]): number => family.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0)
  families.sort(([, a], [, b]) => bytesOf(b) - bytesOf(a))
  const named = WHOLE_TRACE.map((pattern) => families.find(([name]) => pattern.test(name))).find(Boolean)
  return (named ?? families[0])?.[1] ?? []
}
