import { describe, expect, test } from 'vitest'
import { fp6At } from '@engine/dialects/tilecore'
import { experimentOf, profileRun } from '../../support/kernels'
import { CYCLES_PER_NS, cyclesOf, profileCore, slicesOf } from '../../support/tilecore'

const SMALL: Record<string, Record<string, number>> = {
  gemm: { m: 128, n: 64 },
  'gemm-cluster': { n: 256, k: 512 },
  'gemm-outer': {},
  'gemm-accumulate': { m: 128, n: 128 },
  'indexed-store': { length: 2048 },
  'two-cores': { m: 128, n: 64, elements: 32768 },
}

describe.each([
  ['gemm', 'single-buffer', ['BUFFERS']],
  ['gemm', 'small-chunks', ['BUFFERS', 'CHUNK']],
  ['gemm', 'double-buffer', []],
  ['gemm', 'multi-buffer', []],
  ['gemm-cluster', 'split-m', ['SPLIT']],
  ['gemm-cluster', 'split-n', []],
  ['gemm-outer', 'grouped', ['ORDER']],
  ['gemm-outer', 'load-order', []],
  ['gemm-accumulate', 'rolled', ['UNROLL']],
  ['gemm-accumulate', 'unrolled', ['COLUMNS']],
  ['gemm-accumulate', 'two-columns', ['ORDER']],
  ['gemm-accumulate', 'load-order', []],
  ['indexed-store', 'aligned', ['PORTS']],
  ['indexed-store', 'offset', []],
  ['two-cores', 'one-core', ['SECOND-CORE']],
  ['two-cores', 'two-cores', []],
])('%s %s', (name, variant, rules) => {
  const request = { kernel: `tilecore/${name}`, variant }

  test('passes its check', () => {
    const { check, hazards, hazardCoverage } = profileRun({ ...request, check: true }).summary
    expect([check!.passed, hazards, hazardCoverage]).toEqual([true, [], 'whole'])
  })

  test('gets the advice of its case', () => {
    const { findings, trust } = profileRun({ ...request, params: SMALL[name] }).summary
    expect(findings!.map(({ rule }) => rule).sort()).toEqual(rules)
    expect(findings!.every(({ places }) => places.length > 0)).toBe(true)
    expect(trust!.label).toBe('checked against a published cycle model, not against silicon')
  })
})

test('6-bit floats decode as E2M3', () => {
  // The codes 0b011111, 0b000001, 0b101000 and 0b010100.
  expect([0, 1, 2, 3].map((at) => fp6At([0x5f, 0x80, 0x52], at))).toEqual([7.5, 0.125, -1, 3])
})

test.each([
  ['fp16', '32', 38],
  ['fp16', '16', 44],
  ['fp16', '8', 56],
  ['mxf6', '32', 50],
  ['mxf6', '16', 68],
  ['mxf6', '8', 104],
])('an outer product in %s at shape %s needs %i registers', (format, shape, registers) => {
  const request = { kernel: 'tilecore/gemm-outer', params: { format, shape, m: 128, n: 64 }, check: true }
  const within = (limit: number) => profileRun({ ...request, overrides: { 'dialect.registers': limit } })
  expect(within(registers).summary.check!.passed).toBe(true)
  expect(() => within(registers - 1)).toThrow(`needs ${registers} tile registers`)
})

describe('GEMM 128 x 64 x 8192', () => {
  const requestOf = (latency: number, chunkK: number, buffers = 2) => ({
    kernel: 'tilecore/gemm',
    params: { m: 128, n: 64, k: 8192, chunkK, buffers },
    overrides: { 'dialect.global.latencyCycles': latency },
  })
  const COMPUTE_CYCLES = 4 * 2 * 512 * 16
  const isHidden = ({ timeNs }: { timeNs: number }) => timeNs * CYCLES_PER_NS < 1.02 * COMPUTE_CYCLES

  test.each([
    [150, 32, 32],
    [200, 32, 64],
    [300, 64, 64],
  ])(
    'at latency %i the formula needs chunks of %i, and the simulation %i',
    (latency, byFormula, simulated) => {
      const chunks = [16, 32, 64]
      const experiments = chunks.map((chunkK) => experimentOf(requestOf(latency, chunkK)))
      expect(chunks[experiments.findIndex((experiment) => isHidden(experiment.predict()))]).toBe(byFormula)
      expect(chunks[experiments.findIndex((experiment) => isHidden(experiment.simulate()))]).toBe(simulated)
    },
  )

  test('the gap of the middle row is in-order commit', () => {
    const run = profileRun(requestOf(200, 32))
    const { gap, predictedUs, simulatedUs, findings } = run.summary
    expect(cyclesOf(predictedUs!)).toBe(COMPUTE_CYCLES)
    expect(gap!.find(({ cause }) => cause === 'in-order-commit')!.us).toBeGreaterThan(
      0.85 * (simulatedUs! - predictedUs!),
    )
    expect(slicesOf(run, /in-order commit/).length).toBeGreaterThan(200)
    expect(findings!.map(({ title }) => title)).toContain('Copy chunks 64 deep in K')
  })

  test('b buffers hide a copy that takes less than b - 1 chunks of compute', () => {
    // 128 cycles of compute, against a copy of 300 + 24.
    expect([3, 4].map((buffers) => isHidden(experimentOf(requestOf(300, 16, buffers)).simulate()))).toEqual([
      false,
      true,
    ])
  })
})

test.each([
  ['fp16', '32', 16, 16],
  ['fp16', '16', 32, 16],
  ['mxf6', '32', 128, 8],
  ['mxf6', '16', 256, 4],
])(
  'against global memory, unrolling %s at shape %s stops paying where published',
  (format, shape, depth, limit) => {
    const [half, at, twice] = [limit / 2, limit, 2 * limit].map((unroll) => {
      const params = { format, shape, unroll, source: 'GM', m: Number(shape), n: 32, k: 256 * depth }
      return experimentOf({ kernel: 'tilecore/gemm-accumulate', variant: 'unrolled', params }).simulate()
        .timeNs
    })
    expect(at).toBeLessThan(0.9 * half)
    expect(twice).toBeGreaterThan(0.95 * at)
  },
)

describe('advice', () => {
  const findingOf = (request: Parameters<typeof profileRun>[0], code: string) =>
    profileRun(request).summary.findings!.find(({ rule }) => rule === code)
  const rolled = {
    kernel: 'tilecore/gemm-accumulate',
    variant: 'rolled',
    params: { m: 32, n: 64, source: 'GM' },
  }

  test('gives the count of the formula beside the one that it simulated', () => {
    const { title, evidence } = findingOf({ ...rolled, params: { ...rolled.params, k: 8192 } }, 'UNROLL')!
    expect([title, evidence]).toEqual([
      'Unroll the loop 16 times',
      expect.stringContaining('asks for 11 steps'),
    ])
  })

  test('stays within the registers and within L2B', () => {
    expect(findingOf({ ...rolled, overrides: { 'dialect.registers': 16 } }, 'UNROLL')!.title).toContain(
      ' 6 times',
    )
    const overrides = { 'cores.pe.memories.L2B.bytes': 2 * 6144 }
    const cramped = { kernel: 'tilecore/gemm', variant: 'small-chunks', params: SMALL.gemm, overrides }
    expect(profileRun(cramped).summary.findings).toEqual([])
  })

  test('needs no parameter', () => {
    const { findings } = profileCore(`const r = k.registers(6); for (let i = 0; i < 50; i++) {
      k.load(r.at(0), x); k.load(r.at(1), x); k.mma(r.at(2, 4), r.at(0), r.at(1), { reuse: true }) }`).summary
    expect(findings).toMatchObject([{ title: 'Unroll the loop 11 times as far', basis: 'bound' }])
  })
})

test('a sampled run comes within 1% of the exact one', () => {
  const experiment = experimentOf(
    { kernel: 'tilecore/gemm', variant: 'small-chunks', params: { n: 256 } },
    20_000,
  )
  const [sampled, exact] = [false, true].map((exact) => experiment.simulate({ exact }))
  expect([sampled.extrapolated, exact.extrapolated]).toEqual([true, false])
  expect(Math.abs(sampled.timeNs / exact.timeNs - 1)).toBeLessThan(0.01)
})
