import { sum } from '../arithmetic'
import type { Core } from './core'

const MIX_DIGITS = 2
/** A core with less of the work than this spends its time under other contention. */
const MIN_WORK_SHARE = 0.9

const skippedOf = ({ dispatcher }: Core): number => dispatcher.weightedIssued - dispatcher.issued

/** What an average instruction of the core moves and computes. */
function mixOf({ spec, dispatcher, pipes }: Core): string {
  const amounts = pipes.flatMap(({ tally }) => tally.usage().resources.map(({ amount }) => amount))
  return `${spec.kind} ${amounts.map((amount) => (amount / dispatcher.weightedIssued).toPrecision(MIX_DIGITS))}`
}

/**
 * Gives cores that do like work one pace for what they skipped. They differ by their luck on the links in a short
 * window, which a whole run evens out; carried forward, the unluckiest would set the task's time.
 */
export function poolCarriedTime(cores: Core[]): void {
  // Where cores wait for each other, their jumps already depend on one another.
  if (cores.some(({ carried }) => carried.hasWaitedForOthers)) return
  const extrapolated = cores.filter(({ carried }) => carried.totalNs > 0)
  for (const alike of Map.groupBy(extrapolated, mixOf).values()) {
    const mostSkipped = Math.max(...alike.map(skippedOf))
    const peers = alike.filter((core) => skippedOf(core) >= MIN_WORK_SHARE * mostSkipped)
    const nsPerInstruction = sum(peers.map(({ carried }) => carried.totalNs)) / sum(peers.map(skippedOf))
    for (const core of peers) core.carried.scaleTo(nsPerInstruction * skippedOf(core))
  }
}
