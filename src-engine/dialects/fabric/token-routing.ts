import { seededRandom } from '../../arithmetic'
import { InputError } from '../../errors'
import { upperBound } from '../../run/columns'

const MAX_CHOICES = 1 << 25
/** After so many draws of experts that a token already has, it takes the next free one. */
const MAX_DRAWS = 16

export interface RoutingOptions {
  ranks: number
  /** On each rank. */
  tokens: number
  /** Spread evenly over the ranks, in order. */
  experts: number
  topK: number
  /** The nth most popular expert is drawn in proportion to 1 / n^skew. 0 is balanced. */
  skew?: number
  seed?: number
}

/** Where the gate sends each token. Ranks are positions in the group. */
export interface TokenRouting extends Pick<RoutingOptions, 'ranks' | 'tokens' | 'topK'> {
  /** How many tokens the fullest rank receives. */
  rows: number
  /** Both by `(rank * tokens + token) * topK + choice`. A token's choices are in order of rank. */
  rankOf: Uint16Array
  rowOf: Uint32Array
}

function expertDrawer(experts: number, skew: number, random: () => number): () => number {
  if (skew === 0) return () => Math.floor(random() * experts)
  const byPopularity = Array.from({ length: experts }, (_, expert) => ({ expert, key: random() })).sort(
    (a, b) => a.key - b.key,
  )
  let total = 0
  const bounds = byPopularity.map((_, nth) => (total += (nth + 1) ** -skew))
  return () => byPopularity[Math.min(experts - 1, upperBound(bounds, random() * total))].expert
}

/** Seeded top-k routing: each token draws `topK` different experts. */
export function routeTokens({
  ranks,
  tokens,
  experts,
  topK,
  skew = 0,
  seed = 1,
}: RoutingOptions): TokenRouting {
  for (const [name, value] of Object.entries({ ranks, tokens, experts, topK }))
    if (!Number.isInteger(value) || value < 1)
      throw new InputError(`The routing's ${name} must be a whole number from 1, not ${value}.`)
  if (!(skew >= 0 && skew < Infinity)) throw new InputError(`The routing's skew must be from 0, not ${skew}.`)
  if (topK > experts) throw new InputError(`A token cannot choose ${topK} of ${experts} experts.`)
  const choices = ranks * tokens * topK
  if (Math.max(choices, experts) > MAX_CHOICES)
    throw new InputError(
      `ranks x tokens x topK is ${choices}; it and the experts may be at most ${MAX_CHOICES}.`,
    )

  const draw = expertDrawer(experts, skew, seededRandom(seed))
  const [rankOf, rowOf, rowsUsed] = [
    new Uint16Array(choices),
    new Uint32Array(choices),
    new Uint32Array(ranks),
  ]
  const lastChosenAt = new Int32Array(experts).fill(-1)
  for (let first = 0; first < choices; first += topK) {
    for (let choice = first; choice < first + topK; choice++) {
      let expert = draw()
      for (let draws = 1; lastChosenAt[expert] === first; draws++)
        expert = draws < MAX_DRAWS ? draw() : (expert + 1) % experts
      lastChosenAt[expert] = first
      const rank = Math.floor((expert * ranks) / experts)
      let at = choice
      for (; at > first && rankOf[at - 1] > rank; at--) rankOf[at] = rankOf[at - 1]
      rankOf[at] = rank
    }
    for (let choice = first; choice < first + topK; choice++) rowOf[choice] = rowsUsed[rankOf[choice]]++
  }
  return { ranks, tokens, topK, rows: Math.max(...rowsUsed), rankOf, rowOf }
}
