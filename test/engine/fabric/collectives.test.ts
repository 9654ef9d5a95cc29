import { describe, expect, it } from 'vitest'
import { routeTokens } from '@engine/dialects/fabric'
import { mesh, profileJob } from '../../support/fabric'
import { experimentOf, profileRun } from '../../support/kernels'

const ALGORITHMS = ['direct', 'ring', 'halving-doubling', 'hierarchical']
const OPS = ['allreduce', 'allgather', 'reducescatter', 'broadcast', 'alltoall']

describe.each(OPS)('%s', (op) => {
  it.each(ALGORITHMS)('delivers by %s, on any number of ranks', (variant) => {
    const layouts = [
      [1, 1],
      [2, 1],
      [7, 1],
      [11, 1],
      [3, 3],
      [2, 6],
      [8, 2],
    ]
    for (const [ranks, servers] of layouts) {
      const overrides = { 'dialect.server.ranks': ranks, 'dialect.clos.servers': servers }
      const params = { op, bytes: 101, dtype: ranks % 2 ? 'int32' : 'fp32' }
      const { check } = profileRun({
        kernel: 'fabric/collective',
        variant,
        params,
        overrides,
        check: true,
      }).summary
      expect(
        check.outputs.filter(({ passed, elements }) => !passed || elements === 0),
        `${servers} x ${ranks}`,
      ).toEqual([])
    }
  })
})

// Thakur, Rabenseifner and Gropp, "Optimization of Collective Communication Operations in MPICH", 2005.
describe('on one switch, with p ranks, n bytes, latency a and time per byte b', () => {
  const [p, n, a, b] = [8, 2 ** 20, 1500, 1 / 25]
  it.each([
    ['allreduce', 'ring', 2 * (p - 1) * a + (2 * (p - 1) * n * b) / p],
    ['allreduce', 'halving-doubling', 2 * 3 * a + (2 * (p - 1) * n * b) / p],
    ['reducescatter', 'halving-doubling', 3 * a + ((p - 1) * n * b) / p],
    ['allgather', 'ring', (p - 1) * (a + n * b)],
    ['allgather', 'halving-doubling', 3 * a + (p - 1) * n * b],
    ['broadcast', 'halving-doubling', 3 * (a + n * b)],
    ['alltoall', 'ring', (p - 1) * (a + (n * b) / p)],
    ['alltoall', 'halving-doubling', 3 * (a + (n * b) / 2)],
  ])('%s by %s takes its textbook time', (op, variant, expectedNs) => {
    const without = ['launch', 'start-up', 'protocol']
    const experiment = experimentOf({
      kernel: 'fabric/collective',
      chip: 'switch8',
      variant,
      params: { op, bytes: n },
      without,
    })
    expect(experiment.simulate().timeNs).toBeCloseTo(expectedNs, 1)
    expect(experiment.predict().timeNs).toBeCloseTo(expectedNs, 1)
  })
})

it('advises the hierarchical AllReduce over a ring of two servers, with the gain that it has', () => {
  const [ring, hierarchical] = ['ring', 'hierarchical'].map(
    (variant) => profileRun({ kernel: 'fabric/collective', variant }).summary,
  )
  const finding = ring.findings.find(({ rule }) => rule === 'ALGORITHM')
  expect(finding.title).toContain('hierarchical')
  expect(finding.gainUs).toBeCloseTo(ring.simulatedUs - hierarchical.simulatedUs)
})

it('splits the whole gap to the closed form', () => {
  const { gap, simulatedUs, predictedUs } = profileRun({
    kernel: 'fabric/collective',
    params: { op: 'broadcast' },
  }).summary
  expect(gap.length).toBeGreaterThan(0)
  expect(gap.reduce((us, entry) => us + entry.us, 0)).toBeCloseTo(simulatedUs - predictedUs, 3)
})

describe('MoE', () => {
  const options = { ranks: 16, tokens: 512, experts: 16, topK: 4 }

  it('routes each token to different experts, the same way for one seed', () => {
    const { rankOf } = routeTokens({ ...options, skew: 3 })
    for (let at = 0; at < rankOf.length; at += 4) expect(new Set(rankOf.subarray(at, at + 4)).size).toBe(4)
    expect(routeTokens({ ...options, skew: 3 }).rankOf).toEqual(rankOf)
    expect(routeTokens({ ...options, skew: 3, seed: 2 }).rankOf).not.toEqual(rankOf)
  })

  it('loads the fullest rank near the mean when balanced, and far above it when skewed', () => {
    expect(routeTokens(options).rows / (512 * 4)).toBeLessThan(1.1)
    expect(routeTokens({ ...options, skew: 1 }).rows / (512 * 4)).toBeGreaterThan(2)
  })

  it.each(['unicast', 'multiwrite'])('dispatches by %s and combines on 72 ranks', (variant) => {
    const params = { tokens: 6, tokenBytes: 8, skew: 1, phase: 'both' }
    const overrides = { 'dialect.clos.servers': 9 }
    const { check } = profileRun({
      kernel: 'fabric/dispatch',
      variant,
      params,
      overrides,
      check: true,
    }).summary
    expect(check.outputs.map(({ passed, elements }) => [passed, elements])).toEqual(
      Array(4).fill([true, 72 * 6 * 8 * 8]),
    )
  })
})

describe('a collective is refused', () => {
  it.each([
    [
      'if (h.rank !== 2) q.allReduce(x, x)',
      /test\.ts:3: .*rank 2 never joins AllReduce, so ranks 0-1, 3 would wait/,
    ],
    [
      'h.rank === 3 ? q.broadcast(x, x, 0) : q.allReduce(x, x)',
      /rank 3 calls Broadcast .* but rank 0 calls AllReduce/,
    ],
    ['q.allReduce(x, x, { group: [0, 1] })', /Rank 2 calls a collective of ranks 0-1/],
    ['q.allReduce(x, x, { group: [0, 9] })', /There is no rank 9/],
    ["q.allReduce(x, x, { algorithm: 'tree' })", /Unknown algorithm of AllReduce "tree"/],
    ['q.allGather(x, x)', /needs a receive buffer of 32 elements, not 8/],
  ])('for %s', (call, message) => {
    const body = `const x = job.input('x', 'fp32', 8)\nreturn { host(h) { const q = h.queue(); ${call} } }`
    expect(() => profileJob(mesh(4), body)).toThrow(message)
  })
})
