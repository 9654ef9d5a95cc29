import { sum } from '../../arithmetic'
import type { SharedCall } from './shared-calls'
import type { TimeSplit } from './step-split'

/** A rank is slow if it loses the others this share of the profiled time more than the typical rank does. */
const NOTABLE_SHARE = 0.02
/** Ranks whose delay is at least this share of the largest are named with it. */
const CLOSE_SHARE = 0.8
const EVIDENCE_CALLS = 5

export interface RankWaits {
  /** The calls that it shares with another imported rank. */
  sharedCalls: number
  /** Those to which it came last. */
  lastCalls: number
  /** Over those, how long the others had been waiting on average. */
  causedWaitUs: number
  /** How long it waited for the last rank. */
  waitedUs: number
}

export interface RankFigures extends RankWaits {
  rank: number
  /** Of the mean step. */
  split?: TimeSplit
}

export interface SlowRank {
  rank: number
  /** `calls` were matched across the ranks. Without any, `steps` compares communication time per step. */
  basis: 'calls' | 'steps'
  /** How long it kept the others waiting: in all for `calls`, per step for `steps`. */
  delayUs: number
  /** Ranks that are nearly as slow. */
  alsoSlow: number[]
  /** Per step, above the median of the ranks that are not slow. */
  extraComputeUs?: number
  extraIdleUs?: number
  /** The calls at which it was waited for longest. */
  calls: { name: string; step: string; waitUs: number; waitingRanks: number[] }[]
}

const meanWaitUs = ({ ranks }: SharedCall): number =>
  sum(ranks.map(({ earlyUs }) => earlyUs)) / (ranks.length - 1)

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2
}

export function waitsByRank(ranks: number[], calls: SharedCall[]): Map<number, RankWaits> {
  const waits = new Map(
    ranks.map((rank) => [rank, { sharedCalls: 0, lastCalls: 0, causedWaitUs: 0, waitedUs: 0 }]),
  )
  for (const call of calls) {
    if (call.lastRank === undefined) continue
    const last = waits.get(call.lastRank)!
    last.lastCalls++
    last.causedWaitUs += meanWaitUs(call)
    for (const { rank, earlyUs } of call.ranks) {
      waits.get(rank)!.sharedCalls++
      waits.get(rank)!.waitedUs += earlyUs
    }
  }
  return waits
}

function delaysOf(ranks: RankFigures[], basis: SlowRank['basis']): { rank: number; delayUs: number }[] {
  if (basis === 'calls')
    return ranks
      .filter(({ sharedCalls }) => sharedCalls > 0)
      .map(({ rank, causedWaitUs }) => ({ rank, delayUs: causedWaitUs }))
  const times = ranks.flatMap(({ rank, split }) =>
    split ? [{ rank, us: split.exposedCommunicationUs + split.overlappedUs }] : [],
  )
  const totalUs = sum(times.map(({ us }) => us))
  return times.map(({ rank, us }) => ({ rank, delayUs: (totalUs - us) / (times.length - 1) - us }))
}

/** The rank that the others wait for, if one stands out. `profiledUs` is the length of the capture. */
export function findSlowRank(
  ranks: RankFigures[],
  calls: SharedCall[],
  profiledUs: number,
): SlowRank | undefined {
  const basis = ranks.some(({ sharedCalls }) => sharedCalls > 0) ? 'calls' : 'steps'
  const delays = delaysOf(ranks, basis).sort((a, b) => b.delayUs - a.delayUs)
  if (delays.length < 2) return undefined
  const [{ rank, delayUs }, ...rest] = delays
  const own = ranks.find((figures) => figures.rank === rank)!.split
  const leadUs = delayUs - Math.max(0, median(rest.map((other) => other.delayUs)))
  if (leadUs <= NOTABLE_SHARE * (basis === 'calls' ? profiledUs : own!.stepUs)) return undefined

  const alsoSlow = rest.filter((other) => other.delayUs >= CLOSE_SHARE * delayUs).map((other) => other.rank)
  const others = ranks.flatMap((other) =>
    other.split && other.rank !== rank && !alsoSlow.includes(other.rank) ? [other.split] : [],
  )
  const extraUs = (field: keyof TimeSplit): number | undefined =>
    own && others.length > 0 ? own[field] - median(others.map((split) => split[field])) : undefined
  return {
    rank,
    basis,
    delayUs,
    alsoSlow,
    extraComputeUs: extraUs('computeUs'),
    extraIdleUs: extraUs('idleUs'),
    calls: calls
      .filter(({ lastRank }) => lastRank === rank)
      .map((call) => ({
        name: call.name,
        step: call.step,
        waitUs: meanWaitUs(call),
        waitingRanks: call.ranks.map((other) => other.rank).filter((other) => other !== rank),
      }))
      .sort((a, b) => b.waitUs - a.waitUs)
      .slice(0, EVIDENCE_CALLS),
  }
}
