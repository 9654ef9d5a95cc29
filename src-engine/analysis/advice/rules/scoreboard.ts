import { isScoreboarded } from '../../../program/scoreboard/program'
import type { Rule } from '../rule'
import { scoreboardCase } from '../scoreboard/case'
import { chunkSize, moreBuffers, unrolling } from '../scoreboard/latency'
import { evenSplit, loadOrder, secondCore, spreadPorts, twoColumns } from '../scoreboard/schedule'

const REMEDIES = [
  unrolling,
  chunkSize,
  moreBuffers,
  twoColumns,
  loadOrder,
  spreadPorts,
  secondCore,
  evenSplit,
]

const scoreboardRule: Rule = {
  appliesTo: isScoreboarded,
  suggest(found) {
    const scoreboarded = scoreboardCase(found)
    return REMEDIES.map((remedy) => remedy(scoreboarded))
  },
}

export default scoreboardRule
