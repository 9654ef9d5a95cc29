import { sum } from '../../../arithmetic'
import { isLoad } from '../../rewrite/edits'
import { addSecondBuffers, PING_PONG, RESULTS_APART, type Doubling } from '../../rewrite/second-buffers'
import { isFullBarrier } from '../../rewrite/synchronise'
import { bytesText } from '../../wording'
import {
  gainAndSites,
  isWorthwhile,
  overlapRule,
  smallestThatPays,
  type QueuedCase,
  type Suggestion,
} from '../rule'
import type { Outcome, WhatIf } from '../what-if'

const doubled = (whatIf: WhatIf, doubling: Doubling, keepsBarriers = true): Outcome =>
  whatIf.rewritten((list, edits, core) => {
    const moved = addSecondBuffers(list, whatIf.bufferUse(core), doubling, edits)
    return keepsBarriers ? moved : moved.filter((instruction) => !isFullBarrier(instruction))
  })

/** As in "16 KiB of UB and 4 KiB of L1". */
function roomText({ lines }: Outcome, { program }: WhatIf): string {
  const bySpace = Map.groupBy(lines, ({ example }) => example.work!.write!.space)
  const coresWith = (name: string): number =>
    program.cores.filter(({ kind }) => name in program.chip.cores[kind].memories).length ||
    program.cores.length
  return [...bySpace]
    .map(([{ name }, own]) => `${bytesText(sum(own.map(({ size }) => size)) / coresWith(name))} of ${name}`)
    .join(' and ')
}

type Attempt = Outcome & Pick<Suggestion, 'basis'> & { proviso: string }

/** Tries a doubling as the kernel stands; failing that, once its barriers are gone; failing that, with more memory. */
function attempt(found: QueuedCase, doublings: Doubling[]): Attempt | undefined {
  const { whatIf } = found
  const widest = doublings.at(-1)!
  const whole = doubled(whatIf, widest)
  const narrower = (keepsBarriers: boolean): Outcome[] =>
    doublings.slice(0, -1).map((doubling) => doubled(whatIf, doubling, keepsBarriers))
  if (isWorthwhile(found, whole)) {
    const outcome = smallestThatPays([...narrower(true), whole])
    return {
      ...outcome,
      basis: 'simulated',
      proviso: `That takes ${roomText(outcome, whatIf)} more, which is free.`,
    }
  }
  if (whole.lines.length > 0 && isWorthwhile(found, whatIf.withoutBarriers)) {
    const furtherGain = ({ gainNs, lines }: Outcome): Outcome => ({
      gainNs: gainNs - whatIf.withoutBarriers.gainNs,
      lines,
    })
    const unbarred = furtherGain(doubled(whatIf, widest, false))
    if (isWorthwhile(found, unbarred)) {
      const outcome = smallestThatPays([...narrower(false).map(furtherGain), unbarred])
      const proviso = `It pays only once the barriers are gone, and takes ${roomText(outcome, whatIf)} more.`
      return { ...outcome, basis: 'simulated', proviso }
    }
  }
  const unlimited = doubled(whatIf, { ...widest, mayOverflow: true })
  if (unlimited.lines.length === 0 || roomText(unlimited, whatIf) === roomText(whole, whatIf))
    return undefined
  const proviso = `That takes ${roomText(unlimited, whatIf)} more, which does not fit: make the tiles smaller.`
  return { ...unlimited, basis: 'bound', proviso }
}

function separateResults(found: QueuedCase): Suggestion | undefined {
  const storedOnly: Doubling = { ...RESULTS_APART, moves: ({ isLoaded, isStored }) => isStored && !isLoaded }
  const outcome = attempt(found, [storedOnly, RESULTS_APART])
  return (
    outcome && {
      rule: 'RSD',
      title: 'Give the results a buffer of their own',
      advice: `Write them to a second buffer and store from there. ${outcome.proviso}`,
      evidence: `${outcome.lines[0].example.name} overwrites the buffer that a load fills, so the next load has to wait for the store.`,
      basis: outcome.basis,
      ...gainAndSites(outcome),
    }
  )
}

function pingPong(found: QueuedCase): Suggestion | undefined {
  const loadedOnly: Doubling = {
    ...PING_PONG,
    picks: (buffer) => buffer.lifetimes[0].isLoaded && PING_PONG.picks(buffer),
  }
  const outcome = attempt(found, [loadedOnly, PING_PONG])
  if (!outcome) return undefined
  const lines = outcome.lines.toSorted((a, b) => Number(isLoad(b.example)) - Number(isLoad(a.example)))
  const { name, work } = lines[0].example
  // A second buffer also hides a flag that is set later than it could be.
  const { whatIf } = found
  const slackNs = isWorthwhile(found, whatIf.withoutBarriers) ? 0 : Math.max(0, whatIf.flagGainNs)
  const gainNs = outcome.gainNs + (isWorthwhile(found, outcome) ? slackNs : 0)
  return {
    rule: 'PP',
    title: `Use ping-pong buffers in ${work!.write!.space.name}`,
    advice: `Double the buffers that these lines fill, and use them in turn. ${outcome.proviso}`,
    evidence: `${name} cannot fill its buffer again until another pipe has finished with what it holds.`,
    basis: outcome.basis,
    ...gainAndSites({ gainNs, lines }),
  }
}

export default overlapRule(separateResults, pingPong)
