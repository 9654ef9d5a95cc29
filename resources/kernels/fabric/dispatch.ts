import {
  alignUp,
  choice,
  defineKernel,
  int,
  layoutOf,
  real,
  routeTokens,
  type Exchange,
} from 'pipescope/fabric'

export default defineKernel({
  description: 'MoE dispatch: each token goes to the ranks of its top-k experts.',
  chips: ['910b4-2x8', '910b4-mesh8', 'switch8'],
  variants: {
    unicast: 'One copy of a token for each of its experts.',
    multiwrite: 'One copy for each other server, to the rank of the same index, which forwards it.',
  },
  params: {
    tokens: int(2048, { description: 'On each rank' }),
    tokenBytes: int(7168),
    experts: int(({ chip }) => alignUp(64, layoutOf(chip).ranks)),
    topK: int(8),
    skew: real(0, { min: 0, max: 8, description: "The exponent of the experts' popularity; 0 is balanced" }),
    seed: int(1, { min: 0 }),
    phase: choice(['dispatch', 'cross-server', 'combine', 'both'], 'dispatch', {
      description: 'cross-server is only the leg of dispatch between the servers',
    }),
  },
  checkParams: { tokens: 40, tokenBytes: 48 },

  build({ job, variant, params: { tokens, tokenBytes, experts, topK, skew, seed, phase } }) {
    const { ranks, ranksPerServer } = job
    const routing = routeTokens({ ranks, tokens, experts, topK, skew, seed })
    const batch = job.input('batch', 'uint8', tokens * tokenBytes)
    const rows = job[phase === 'combine' ? 'input' : 'output']('rows', 'uint8', routing.rows * tokenBytes)
    const combines = phase === 'combine' || phase === 'both'
    const results = job.output('results', 'uint8', combines ? tokens * topK * tokenBytes : 0)

    /** The same writes over the same ports, ending where they enter the other server. */
    function crossServers(c: Exchange): void {
      const { rankOf, rowOf } = routing
      for (let at = 0; at < rankOf.length; at++) {
        const [home, token] = [Math.floor(at / topK / tokens), Math.floor(at / topK) % tokens]
        const server = c.serverOf(rankOf[at])
        const isRepeat = at % topK > 0 && c.serverOf(rankOf[at - 1]) === server
        if (server === c.serverOf(home) || (variant === 'multiwrite' && isRepeat)) continue
        const entry = variant === 'unicast' ? rankOf[at] : server * ranksPerServer + (home % ranksPerServer)
        c.write(
          batch.on(home, token * tokenBytes, tokenBytes),
          rows.on(entry, rowOf[at] * tokenBytes, tokenBytes),
        )
      }
    }

    return {
      host(h) {
        const queue = h.queue()
        if (phase === 'cross-server')
          queue.exchange('Cross-server leg', (c) => c.stream(() => crossServers(c)))
        else if (phase !== 'combine') queue.dispatch(batch, rows, routing, { algorithm: variant })
        if (combines) queue.combine(rows, results, routing)
      },
    }
  },
})
