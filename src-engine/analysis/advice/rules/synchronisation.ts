import { sum } from '../../../arithmetic'
import type { Cause } from '../../../run/steps'
import type { LineCost } from '../../costs/line-costs'
import { issueLoadsEarly } from '../../rewrite/early-loads'
import { countText, percent, timeText } from '../../wording'
import { gainAndSites, isWorthwhile, overlapRule, type QueuedCase, type Suggestion } from '../rule'

const MAX_WAITS_NAMED = 3

const stallOf = ({ stallNsByCause }: LineCost, cause: Cause): number => stallNsByCause[cause] ?? 0
const stalledBy = (lines: LineCost[], cause: Cause): LineCost[] =>
  lines.filter((line) => stallOf(line, cause) > 0).sort((a, b) => stallOf(b, cause) - stallOf(a, cause))

function removeSynchronisation(found: QueuedCase): Suggestion | undefined {
  const { whatIf, lines } = found
  const dropped = whatIf.withoutBarriers
  const gainNs = dropped.gainNs + whatIf.flagGainNs
  if (isWorthwhile(found, dropped)) {
    const barriers = stalledBy(lines, 'barrier').filter((line) =>
      dropped.lines.some(({ site }) => site === line.site),
    )
    const stallNs = sum(barriers.map((line) => stallOf(line, 'barrier')))
    return {
      rule: 'RUS',
      title: 'Drop the barriers that stop every pipe',
      advice: 'Remove them. Where two pipes do share a buffer across one, order just those two with a flag.',
      evidence: `They hold up dispatch for ${timeText(stallNs)} on each core, and no pipe gets new work meanwhile.`,
      basis: 'simulated',
      gainNs,
      sites: barriers.map(({ site }) => site),
    }
  }
  const waits = stalledBy(lines, 'flag').slice(0, MAX_WAITS_NAMED)
  if (waits.length === 0) return undefined
  return {
    rule: 'RUS',
    title: 'Wait only for what is needed',
    advice:
      'Set each flag right after the last instruction that touches its buffer, wait right before the first, and drop the flags that others imply.',
    evidence: `Fewer or narrower flags order the same accesses. The longest waits are on ${waits[0].pipe}: ${timeText(stallOf(waits[0], 'flag'))} on each core.`,
    basis: 'simulated',
    gainNs,
    sites: waits.map(({ site }) => site),
  }
}

function adjustSequence({ whatIf, roofline }: QueuedCase): Suggestion | undefined {
  const outcome = whatIf.rewritten(issueLoadsEarly)
  if (outcome.lines.length === 0) return undefined
  const [{ example, size, count }] = outcome.lines
  const pipe = roofline.components.find(({ loads }) =>
    loads.some(({ name }) => name === example.work!.resource.name),
  )
  return {
    rule: 'AIS',
    title: `Issue the next load of ${example.work!.read!.space.name} earlier`,
    advice:
      'Move the load up to just after the last instruction that reads its buffer, into the iteration before if need be.',
    evidence:
      `It stands behind ${countText(size / count)} instructions that it does not depend on` +
      (pipe ? `, and ${pipe.name} is idle for ${percent(1 - pipe.timeRatio)} of the time.` : '.'),
    basis: 'simulated',
    ...gainAndSites(outcome),
  }
}

export default overlapRule(removeSynchronisation, adjustSequence)
