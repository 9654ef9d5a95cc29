import { originGapNs } from '../../run/capture'
import type { LinkUse } from '../../run/communication'
import type { Run } from '../../run/run'
import { taskText } from '../../run/tasks'

/** Collectives of one call end within this of each other on clocks that agree. */
const CLOCKS_AGREE_NS = 1e6

/** When each collective ended, from the run's origin. All ranks leave a collective at about the same time. */
function collectiveEndsNs({ parts: { communication, tasks } }: Run): Map<string, number> {
  const ends = new Map<string, number>()
  for (let task = 0; tasks && task < tasks.count; task++) {
    const name = taskText(tasks, 'name', task)
    if (tasks.isCommunication[task] && !/send|rec(v|eive)/i.test(name) && !ends.has(name))
      ends.set(name, tasks.startNs[task] + tasks.durNs[task])
  }
  for (const { kind, name, startNs, elapsedUs } of communication?.ops ?? []) {
    if (kind === 'collective' && startNs !== undefined) ends.set(name, startNs + elapsedUs * 1000)
  }
  return ends
}

function suggestOffset(run: Run, reference: Run, referenceEndsNs: Map<string, number>): void {
  const capture = run.parts.capture!
  const gapNs = originGapNs(capture, reference.parts.capture!)
  if (gapNs === undefined) return
  const offsetsNs = Array.from(
    collectiveEndsNs(run),
    ([name, endNs]) => (referenceEndsNs.get(name) ?? NaN) - endNs - gapNs,
  )
    .filter(Number.isFinite)
    .sort((a, b) => a - b)
  const isApart = gapNs > reference.summary.durationUs * 1000 || -gapNs > run.summary.durationUs * 1000
  if (offsetsNs.length === 0 && !isApart) return
  // With no collective in common, the best that can be offered is to start together.
  const offsetNs = (capture.suggestedOffsetNs = Math.round(offsetsNs[offsetsNs.length >> 1] ?? -gapNs))
  if (Math.abs(offsetNs) > CLOCKS_AGREE_NS) {
    run.summary.warnings.push(
      `The clock of this rank seems to differ from that of rank ${reference.summary.rank}. An offset of ${offsetNs / 1000} us aligns them.`,
    )
  }
}

/** The links of a rank give positions within each group; its own position is the one that most of them start from. */
function ownPosition(links: LinkUse[]): number {
  const bySource = [...Map.groupBy(links, ({ source }) => source)]
  return (
    links.find(({ source, target }) => source === target)?.source ??
    bySource.sort(([, a], [, b]) => b.length - a.length)[0][0]
  )
}

function resolveLinkRanks(runs: Run[]): void {
  const linksOf = (run: Run): LinkUse[] => run.parts.communication?.links ?? []
  const rankAt = new Map<string, number | undefined>()
  for (const run of runs) {
    for (const [group, links] of Map.groupBy(linksOf(run), (link) => link.group))
      rankAt.set(`${group}/${ownPosition(links)}`, run.summary.rank)
  }
  const all = runs.flatMap(linksOf)
  const lastPosition = (links: LinkUse[]): number =>
    links.reduce((last, { source, target }) => Math.max(last, source, target), 0)
  const lastRank = runs.reduce((last, { summary }) => Math.max(last, summary.rank ?? 0), lastPosition(all))
  for (const [group, links] of Map.groupBy(all, (link) => link.group)) {
    const known = (position: number): number | undefined => rankAt.get(`${group}/${position}`)
    // In a group of the whole job, a position is a rank, also for ranks that were not imported.
    const isWholeJob =
      lastPosition(links) === lastRank && links.every(({ source }) => (known(source) ?? source) === source)
    for (const link of links) {
      link.sourceRank = known(link.source) ?? (isWholeJob ? link.source : undefined)
      link.targetRank = known(link.target) ?? (isWholeJob ? link.target : undefined)
    }
  }
}

/** Works out what only the ranks of a job together can tell. They must be in rank order. */
export function relateRanks(runs: Run[]): void {
  resolveLinkRanks(runs)
  const [reference, ...others] = runs
  const referenceEndsNs = collectiveEndsNs(reference)
  for (const run of others) suggestOffset(run, reference, referenceEndsNs)
}
