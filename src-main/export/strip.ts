import type { ProfileRequest } from '@engine/profiling/profile'
import type { SourceFile } from '@engine/run/steps'
import { partNamed, type ExportedRun } from './exported-run'
import { mapText, type TextChange } from './map-text'
import { hostScrubber, hostsIn, pathScrubber } from './scrubber'

export const STRIPPABLE = ['paths', 'hosts', 'source'] as const
export type Strippable = (typeof STRIPPABLE)[number]

function withParts(run: ExportedRun, change: (name: string, part: unknown) => unknown): ExportedRun {
  const parts = new Map<string, unknown>()
  const part = (name: string): unknown => {
    if (run.partNames.includes(name) && !parts.has(name)) parts.set(name, change(name, partNamed(run, name)))
    return parts.get(name)
  }
  return { ...run, part: part as ExportedRun['part'] }
}

/** Files keep their names and their number of lines, so that costs and advice still have a place. */
function withoutSource(run: ExportedRun): ExportedRun {
  return withParts(run, (name, part) => {
    if (name === 'sources')
      return (part as SourceFile[]).map(({ path, text }) => ({ path, text: text.replaceAll(/[^\n]/g, '') }))
    if (name !== 'request') return part
    const { source, ...request } = part as ProfileRequest
    // Without its edits, the request would make another run.
    return source === undefined ? request : { ...request, kernel: '' }
  })
}

function withText(run: ExportedRun, change: TextChange): ExportedRun {
  const { summary, tags, note } = run
  return {
    ...withParts(run, (name, part) => mapText(name, part, change)),
    ...mapText('summary', { summary, tags, note }, change),
  }
}

function pathsOf(run: ExportedRun): string[] {
  const [request, capture, sources = []] = [run.part('request'), run.part('capture'), run.part('sources')]
  return [request?.kernel, request?.chip, capture?.path, ...sources.map(({ path }) => path)].flatMap(
    (path) => path ?? [],
  )
}

function hostsOf(run: ExportedRun): Set<string> {
  const hosts = new Set<string>()
  const note: TextChange = (text, key) => {
    for (const host of hostsIn(text, key)) hosts.add(host)
    return text
  }
  mapText('summary', run.summary, note)
  // In source code, `host` is a variable.
  for (const name of run.partNames.filter((other) => other !== 'sources')) {
    mapText(name, partNamed(run, name), note, (pages) => {
      for (let index = 0; index < pages.count; index++) pages.page(index)
    })
  }
  return hosts
}

/** The runs share their labels, so a folder or a host reads the same in all of them. */
export function stripped(runs: ExportedRun[], unwanted: readonly Strippable[]): ExportedRun[] {
  const changes = [
    ...(unwanted.includes('paths') ? [pathScrubber(runs.flatMap(pathsOf))] : []),
    ...(unwanted.includes('hosts') ? [hostScrubber(runs.flatMap((run) => [...hostsOf(run)]))] : []),
  ]
  const changeAll: TextChange = (text) => changes.reduce((changed, change) => change(changed), text)
  return runs
    .map((run) => (unwanted.includes('source') ? withoutSource(run) : run))
    .map((run) => (changes.length > 0 ? withText(run, changeAll) : run))
}
