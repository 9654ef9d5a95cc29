import { unknownName } from '../../errors'
import { originGapNs } from '../../run/capture'
import type { OpenRun, RunId } from '../../run/run'
import { linkTotals, type LinkTotal } from './links'
import { rankOf, sharedCalls, type SharedCall } from './shared-calls'
import { sheetOf, textMatcher, type Sheet } from './sheet'
import { findSlowRank, waitsByRank, type RankFigures, type SlowRank } from './slow-rank'
import { stepSplit } from './step-split'

export interface RankRow extends RankFigures {
  run: RunId
  hasTimeline: boolean
  /** Where its time 0 lies on the first rank's axis, by the recorded clocks. */
  originNs: number
  /** Added to that, it makes collectives end together. */
  suggestedOffsetNs?: number
}

export interface RankReport {
  steps: string[]
  ranks: RankRow[]
  /** Ranks that the links name but that were not imported. The slowest of all may be among them. */
  missingRanks: number[]
  /** Whether two ranks have a call in common or a step split each. Without that, none can be found slow. */
  comparable: boolean
  slowRank: SlowRank | null
  links: LinkTotal[]
}

const ofStep = <Row extends { step: string }>(rows: Row[] = [], step?: string): Row[] =>
  rows.filter((row) => step === undefined || row.step === step)

function stepsOf(runs: OpenRun[], calls: SharedCall[], wanted?: string): string[] {
  const rows = [...runs.flatMap((run) => run.part('stepTimes') ?? []), ...calls]
  const steps = [...new Set(rows.map(({ step }) => step))].filter(Boolean)
  if (wanted !== undefined && !steps.includes(wanted)) throw unknownName('step', wanted, steps)
  return steps
}

/** Compares the runs of one job, which must be in rank order, over one step or all. */
export function rankReport(runs: OpenRun[], step?: string): RankReport {
  const allCalls = sharedCalls(runs)
  const steps = stepsOf(runs, allCalls, step)
  const calls = ofStep(allCalls, step)
  const waits = waitsByRank(runs.map(rankOf), calls)
  const reference = runs.map((run) => run.part('capture')).find((capture) => capture?.originNs !== undefined)
  let profiledUs = 0
  const ranks = runs.map((run): RankRow => {
    const stepTimes = ofStep(run.part('stepTimes'), step)
    const split = stepTimes.length > 0 ? stepSplit(stepTimes).mean : undefined
    const capture = run.part('capture')
    profiledUs = Math.max(profiledUs, split ? split.stepUs * stepTimes.length : run.summary.durationUs)
    return {
      rank: rankOf(run),
      run: run.id,
      split,
      ...waits.get(rankOf(run))!,
      hasTimeline: run.partNames.includes('timeline'),
      originNs: (capture && reference && originGapNs(capture, reference)) ?? 0,
      suggestedOffsetNs: capture?.suggestedOffsetNs,
    }
  })
  const links = linkTotals(runs.map((run) => ofStep(run.part('communication')?.links, step)))
  const named = new Set(
    links.flatMap(({ sourceRank, targetRank }) => [sourceRank ?? [], targetRank ?? []].flat()),
  )
  return {
    steps,
    ranks,
    missingRanks: [...named].filter((rank) => !waits.has(rank)).sort((a, b) => a - b),
    comparable: ranks.filter((row) => row.split ?? row.sharedCalls > 0).length > 1,
    slowRank: findSlowRank(ranks, calls, profiledUs) ?? null,
    links,
  }
}

/** A row for each rank's part in each communication call. */
export function communicationSheet(runs: OpenRun[], { step, text }: { step?: string; text?: string }): Sheet {
  const calls = sharedCalls(runs)
  stepsOf(runs, calls, step)
  const isMatch = textMatcher(text)
  const rows = ofStep(calls, step)
    .filter(({ name, group }) => isMatch(name) || isMatch(group))
    .flatMap(({ ranks, ...call }) =>
      ranks.map(({ startNs, earlyUs, bytes, transitUs, ...own }) => ({
        ...call,
        ...own,
        earlyUs: call.lastRank === undefined ? undefined : earlyUs,
        startUs: (startNs ?? NaN) / 1000,
        transitUs,
        bytes,
        gbPerSecond: bytes && transitUs ? bytes / transitUs / 1000 : undefined,
      })),
    )
  return sheetOf(rows, {
    name: 'text',
    step: 'text',
    rank: 'plain',
    elapsedUs: 'us',
    earlyUs: 'us',
    lastRank: 'plain',
    waitUs: 'us',
    transitUs: 'us',
    bytes: 'bytes',
    gbPerSecond: 'GB/s',
    startUs: 'us',
    kind: 'text',
    group: 'text',
  })
}
