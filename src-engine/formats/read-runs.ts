import { InputError } from '../errors'
import type { Run } from '../run/run'
import { findCaptures } from './capture/find-captures'
import { relateRanks } from './capture/ranks'
import { readCapture } from './capture/read-capture'
import { recognise, type KnownFile, type Unknown } from './capture/recognise'
import { baseName, folderOf, type InputFile, type ReadContext } from './input'

const LISTED_UNKNOWNS = 3
/** Files whose absence from a run the user would not expect. */
const EXPECTED_NAME =
  /^(trace_view|kernel_details|op_summary|msprof_\d|ascend_pytorch_profiler).*\.(json|csv|db)$/
const RAW_CAPTURES = [
  {
    folder: /^.*_ascend_pt(?=\/(FRAMEWORK|PROF_[^/]*)\/)/,
    step: (folder: string) =>
      `Export it first, with torch_npu.profiler.profiler.analyse("${folder}") or "msprof --export=on".`,
  },
  {
    folder: /^.*\/PROF_[^/]*(?=\/(host|device_\d+)\/)|^.*(?=\/device_\d+\/(data\/|info\.json))/,
    step: (folder: string) => `Export it first, with "msprof --export=on --output=${folder}".`,
  },
]

/** One path that the user gave, and the files at or under it. */
export interface Source {
  path: string
  files: InputFile[]
  /** Faults met on the way to the files. */
  warnings?: string[]
}

const isWithin = (path: string, folder: string): boolean => path === folder || path.startsWith(`${folder}/`)
const pathOf = (run: Run): string => run.parts.capture!.path

/** A message for each folder that holds a profiler's raw data and none of the runs. */
function unexported({ files }: Source, runs: Run[]): string[] {
  const messages = new Map<string, string>()
  for (const { path } of files) {
    const raw = RAW_CAPTURES.find(({ folder }) => folder.test(path))
    const folder = raw?.folder.exec(path)![0] ?? ''
    if (raw) messages.set(folder, `${folder} was collected but never exported. ${raw.step(folder)}`)
  }
  const isRead = (folder: string): boolean =>
    runs.map(pathOf).some((path) => isWithin(path, folder) || path === folderOf(folder))
  return [...messages].filter(([folder]) => !isRead(folder)).map(([, message]) => message)
}

function refusal(source: Source, unknowns: Unknown[]): InputError {
  const [raw] = unexported(source, [])
  if (raw) return new InputError(raw)
  if (unknowns.length === 1 && source.files.length === 1)
    return new InputError(
      `${unknowns[0].path} is not a profile or trace that Pipescope reads: ${unknowns[0].reason}.`,
    )
  const details = [
    ...unknowns.slice(0, LISTED_UNKNOWNS).map(({ path, reason }) => `${baseName(path)}: ${reason}.`),
    ...(source.warnings ?? []),
  ]
  return new InputError(
    [`${source.path} holds no trace events, tasks or profiler tables.`, ...details].join(' '),
  )
}

/** Plain msprof knows no ranks, but writes one folder for each device of a job. */
function rankByDevice(runs: Run[]): void {
  const unranked = runs.filter(
    (run) => run.summary.rank === undefined && /\/(PROF_[^/]*|device_\d+)$/.test(pathOf(run)),
  )
  for (const siblings of Map.groupBy(unranked, (run) => folderOf(pathOf(run))).values()) {
    const devices = siblings.map((run) => Number(run.parts.capture!.facts.device))
    if (siblings.length === 1 || new Set(devices.filter(Number.isInteger)).size < siblings.length) continue
    siblings.forEach(({ summary }, index) => (summary.rank = devices[index]))
  }
}

/** Runs with different ranks are one job: all of them if they can be, else those that share a folder. */
function groupRanks(runs: Run[], groupName: (folder: string) => string): Run[] {
  const isOneJob = (some: Run[]): boolean =>
    new Set(some.map(({ summary }) => summary.rank)).size === some.length
  rankByDevice(runs)
  const ranked = runs.filter(({ summary }) => summary.rank !== undefined)
  const jobs = isOneJob(ranked) ? [ranked] : [...Map.groupBy(ranked, (run) => folderOf(pathOf(run))).values()]
  const jobOf = new Map<Run, Run[]>()
  for (const job of jobs.filter((some) => some.length > 0)) {
    job.sort((a, b) => a.summary.rank! - b.summary.rank!)
    relateRanks(isOneJob(job) ? job : job.slice(0, 1))
    let folder = folderOf(pathOf(job[0]))
    while (folder && !job.every((run) => isWithin(pathOf(run), folder))) folder = folderOf(folder)
    const group = job.length > 1 ? groupName(baseName(folder) || 'ranks') : undefined
    for (const run of job) jobOf.set(run, job)
    if (group) for (const { summary } of job) summary.group = group
  }
  return [...new Set(runs.flatMap((run) => jobOf.get(run) ?? [run]))]
}

/**
 * The one way in: finds the captures among any files and reads each into a run. It refuses all if a source has none.
 * `groupName` makes the name of a group of ranks from that of their folder.
 */
export function readRuns(
  sources: Source[],
  context: ReadContext,
  groupName: (folder: string) => string,
): Run[] {
  const known: KnownFile[] = []
  const unknowns: Unknown[] = []
  const files = [
    ...new Map(sources.flatMap((source) => source.files).map((file) => [file.path, file])).values(),
  ]
  for (const [index, file] of files.entries()) {
    context.progress('Looking at the files', index / files.length)
    const recognised = recognise(file)
    if ('kind' in recognised) known.push(recognised)
    else unknowns.push(recognised)
  }

  const pathsOf = sources.map((source) => new Set(source.files.map(({ path }) => path)))
  const captures = findCaptures(known)
    .map((capture) => ({
      capture,
      from: sources.filter((_, index) => capture.files.some(({ path }) => pathsOf[index].has(path))),
    }))
    .sort((a, b) => sources.indexOf(a.from[0]) - sources.indexOf(b.from[0]))
  const unknownsOf = (source: Source): Unknown[] =>
    unknowns.filter(({ path }) => pathsOf[sources.indexOf(source)].has(path))
  const read = captures.flatMap(({ capture, from }) => {
    const run = readCapture(capture, context)
    if (!run)
      unknowns.push({
        path: capture.files[0].path,
        reason: 'it holds no whole event or row with a readable time',
        isDamaged: true,
      })
    return run ? [{ run, from }] : []
  })

  for (const source of sources) {
    const own = read.filter(({ from }) => from.includes(source)).map(({ run }) => run)
    // Files picked together from one folder stand or fall together, as they would if the folder had been picked.
    const company =
      source.files.length > 1 ? [] : read.filter(({ run }) => pathOf(run) === folderOf(source.path))
    const [run] = [...own, ...company.map((other) => other.run)]
    if (!run) throw refusal(source, unknownsOf(source))
    const missed = unknownsOf(source).filter(
      ({ path, isDamaged }) => isDamaged || own.length === 0 || EXPECTED_NAME.test(baseName(path)),
    )
    run.summary.warnings.push(...(source.warnings ?? []), ...unexported(source, own))
    for (const { path, reason } of missed) {
      const nearest = own.find((candidate) => isWithin(path, pathOf(candidate))) ?? run
      nearest.summary.warnings.push(`${path} was left out: ${reason}.`)
    }
  }
  return groupRanks(
    read.map(({ run }) => run),
    groupName,
  )
}
