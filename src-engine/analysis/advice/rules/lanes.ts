import { edited } from '../../rewrite/edits'
import { percent } from '../../wording'
import { gainAndSites, queuedRule, type QueuedCase, type Suggestion } from '../rule'

declare module '../../../program/instruction' {
  interface Work {
    /** On a unit that spreads channels over lanes: the share of them that it keeps busy, where that is not all. */
    laneShare?: number
  }
}

function fillLanes({ whatIf }: QueuedCase): Suggestion | undefined {
  const outcome = whatIf.recosted((instruction) => {
    const { laneShare, workNs } = instruction.work!
    return laneShare ? edited(instruction, { workNs: workNs * laneShare }) : undefined
  })
  if (outcome.lines.length === 0) return undefined
  const { name, work } = outcome.lines[0].example
  return {
    rule: 'LANE',
    title: 'Make C a multiple of the number of lanes',
    advice: 'Channels are spread over the lanes, so reshape the data to fill them, and put the rest on W.',
    evidence: `${name} keeps ${percent(work!.laneShare!)} of the lanes busy.`,
    basis: 'bound',
    isCertain: work!.laneShare! <= 0.75,
    ...gainAndSites(outcome),
  }
}

export default queuedRule(fillLanes)
