import { baseName, folderOf, naturalOrder } from '../input'
import { familyOf, isPartialTrace, isWholeTrace, looseFamilyOf } from './exports'
import type { FileKind, KnownFile } from './recognise'

/** The folders that profilers make inside a capture. Those with everyday names count only in their own place. */
const INNER_FOLDERS = [
  /\/(ASCEND_PROFILER_OUTPUT|mindstudio_profiler_output|cambricon_output|device_\d+|simulator|core\d+\.\w+core\d+)$/,
  /\/(device_\d+|host|PROF_[^/]*)\/(timeline|summary)$/,
  /\/PROF_[^/]*\/(host|analyze)$/,
  /\/OPPROF_.*\/core\d+$/,
]
const INFO_KINDS: FileKind[] = ['profiler_info', 'device_info', 'op_dump_info']
/** A capture has one of each, so several of them in a plain folder are several captures. */
export const MAIN_KINDS: FileKind[] = [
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

export const deviceOf = ({ path }: KnownFile): string | undefined => /\/device_(\d+)\//.exec(path)?.[1]
export const holdsData = ({ kind }: KnownFile): boolean => !INFO_KINDS.includes(kind)
const isMain = ({ kind }: KnownFile): boolean => MAIN_KINDS.includes(kind)
const lastNumberOf = (file: KnownFile): string | undefined => /(\d+)\D*$/.exec(familyOf(file))?.[1]

function rootOf({ path, kind }: KnownFile): string {
  let root = kind === 'op_dump_info' ? folderOf(path).replace(/\/dump$/, '') : folderOf(path)
  while (INNER_FOLDERS.some((inner) => inner.test(root))) root = folderOf(root)
  return root
}

/** The older msprof layout exports each device into a folder of its own. */
function splitDevices({ path, files }: FoundCapture): FoundCapture[] | undefined {
  const devices = new Set(
    files.filter((file) => isMain(file) && !file.path.startsWith(`${path}/host/`)).map(deviceOf),
  )
  if (devices.size < 2 || devices.has(undefined)) return undefined
  return Array.from(devices, (device) => ({
    path: `${path}/device_${device}`,
    files: files.filter((file) => deviceOf(file) === device),
  }))
}

/** Files of several captures in one folder belong together by the number in their names, such as a rank. */
function splitPlainFolder({ path, files }: FoundCapture): FoundCapture[] | undefined {
  const hasWholeTrace = files.some(isWholeTrace)
  const hasInnerExport = files.some((file) => isMain(file) && folderOf(file.path) !== path)
  const isSide = (file: KnownFile): boolean =>
    !isMain(file) ||
    folderOf(file.path) !== path ||
    (hasWholeTrace && isPartialTrace(file)) ||
    (hasInnerExport && file.kind === 'database')
  const [main, sides] = [files.filter((file) => !isSide(file)), files.filter(isSide)]
  const families = [...Map.groupBy(main, (file) => `${file.kind}/${looseFamilyOf(file)}`).values()]
  if (new Set(families.map(([{ kind }]) => kind)).size === families.length) return undefined
  const numbered = Map.groupBy(families, ([file]) => `${file.kind}/${lastNumberOf(file)}`)
  const keyOf = (file: KnownFile): string => {
    const number = lastNumberOf(file)
    return number !== undefined && numbered.get(`${file.kind}/${number}`)!.length === 1
      ? number
      : `/${looseFamilyOf(file)}`
  }
  const loose = Array.from(Map.groupBy(main, keyOf), ([key, own]) => ({
    path: own[0].path,
    files: hasInnerExport ? own : [...own, ...sides.filter((file) => lastNumberOf(file) === key)],
  }))
  return hasInnerExport ? [{ path, files: sides }, ...loose] : loose
}

export function rankInName(path: string): number | undefined {
  const digits = /(?:^|[^a-z])rank[_-]?(\d+)/i.exec(baseName(path))?.[1]
  return digits === undefined ? undefined : Number(digits)
}

/** A file that is alone in a folder names the capture, unless only the folder tells its rank. */
function namedAfterLoneFile({ path, files }: FoundCapture): FoundCapture {
  const isAlone = files.length === 1 && folderOf(files[0].path) === path
  const folderTellsRank = rankInName(path) !== undefined && rankInName(files[0].path) === undefined
  return { path: isAlone && !folderTellsRank ? files[0].path : path, files }
}

/** Sorts recognised files into captures. */
export function findCaptures(files: KnownFile[]): FoundCapture[] {
  const byRoot = Map.groupBy(
    files.toSorted((a, b) => naturalOrder(a.path, b.path)),
    rootOf,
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
    .map(namedAfterLoneFile)
  const ranks = captures.filter(({ path }) => !path.includes('/cluster_analysis_output'))
  return ranks.length > 0 ? ranks : captures
}
