import { describe, expect, test } from 'vitest'
import { cyclesOf, profileCore, slicesOf, startsOf } from '../../support/tilecore'

const LOCAL = `const l = k.buffer('fp16', 1 << 16), r = k.registers(200);`

describe('the worked examples', () => {
  const overrides = {
    'dialect.local.latencyCycles': 3,
    'dialect.local.ports': 16,
    'dialect.load.issueCycles': 1,
    'dialect.load.collectCycles': 0,
    'dialect.load.writeBackCycles': 0,
    'units.alu.cycles.tadd.fp32': 1,
  }

  test('reusing registers stalls the second pair of loads', () => {
    const turn = 'k.load(r.at(0), l); k.load(r.at(1), l); k.tadd(r.at(2), r.at(0), r.at(1));'
    const run = profileCore(LOCAL + turn + turn, { overrides })
    expect(startsOf(run, /^(load|tadd)/)).toEqual([0, 1, 4, 5, 6, 9])
    expect(slicesOf(run, /^wait/)).toEqual([
      { name: 'wait RAW r1', lane: 'TALU', start: 2, cycles: 2 },
      { name: 'wait WAR r0', lane: 'LSU', start: 3, cycles: 2 },
      { name: 'wait RAW r1', lane: 'TALU', start: 5, cycles: 4 },
    ])
  })

  test('distinct registers let the last compute issue at 6', () => {
    const loads = 'for (const i of [0, 1, 3, 4]) k.load(r.at(i), l);'
    const computes = 'k.tadd(r.at(2), r.at(0), r.at(1)); k.tadd(r.at(5), r.at(3), r.at(4))'
    expect(startsOf(profileCore(LOCAL + loads + computes, { overrides }), /^(load|tadd)/)).toEqual([
      0, 1, 2, 3, 4, 6,
    ])
  })

  test('TSFU idles 20 cycles because TALU issues in order', () => {
    const turn = (n: number) =>
      `k.tadd(r.at(${n}), r.at(9), r.at(9)); k.texp(r.at(${n}), r.at(${n})); k.tadd(r.at(${n}), r.at(${n}), r.at(9));`
    const run = profileCore(LOCAL + turn(0) + turn(1))
    expect(startsOf(run, /^t/)).toEqual([0, 10, 40, 50, 60, 90])
    expect(slicesOf(run, /^wait/)).toContainEqual({
      name: 'wait RAW r1',
      lane: 'TSFU',
      start: 40,
      cycles: 20,
    })
  })
})

test('a write waits for an earlier write, even by an instruction that it also has to let read', () => {
  const run = profileCore(`${LOCAL} k.mma(r.at(2, 4), r.at(0), r.at(1)); k.load(r.at(1, 2), l)`)
  expect(slicesOf(run, /^wait/)).toEqual([{ name: 'wait WAW r2', lane: 'LSU', start: 1, cycles: 31 }])
})

describe('unrolling', () => {
  function cyclesPerTurn(source: string, unroll: number) {
    const run =
      profileCore(`${LOCAL} for (let turn = 0; turn < 12; turn++) for (let i = 0; i < ${unroll}; i++) {
      k.load(r.at(2 * i), ${source}); k.load(r.at(2 * i + 1), ${source})
      k.mma(r.at(100, 4), r.at(2 * i), r.at(2 * i + 1), { reuse: true }) }`)
    const starts = startsOf(run, /^mma/)
    return (starts[11 * unroll] - starts[7 * unroll]) / 4
  }

  test('L2B needs 3 steps, and 2 are one cycle short', () => {
    expect([2, 3].map((unroll) => cyclesPerTurn('l', unroll))).toEqual([2 * 16 + 1, 3 * 16])
  })

  test('global memory needs 11', () => {
    expect([10, 11].map((unroll) => cyclesPerTurn('x', unroll))).toEqual([3 + 7 + 160 + 5, 11 * 16])
  })
})

test('a load waits for a tag', () => {
  const run = profileCore(`${LOCAL} for (let i = 0; i < 33; i++) k.load(r.at(i), x)`)
  expect(slicesOf(run, /^wait/)).toEqual([{ name: 'wait load tags', lane: 'LSU', start: 128, cycles: 40 }])
})

test.each([
  [150, 48, 198],
  [200, 48, 248],
  [300, 96, 396],
  [100, 300, 100 + 300],
  [200, 300, 200 * 3 + 44],
  [200, 256, 200 * 2 + 128],
])('at latency %i a copy of %i requests takes %i cycles', (latency, requests, cycles) => {
  const { summary } = profileCore(`${LOCAL} k.copy(l, x, ${requests * 128}); k.commit(); k.twait('copy')`, {
    overrides: { 'dialect.global.latencyCycles': latency },
  })
  // Decoding the twait takes one more.
  expect(cyclesOf(summary.simulatedUs!)).toBe(cycles + 1)
  expect(cyclesOf(summary.predictedUs!)).toBe(cycles)
})

test('twait stops the core, and leaves the newest groups in flight', () => {
  const group = (at: number) => `k.copy(l.at(${at}), x, 1280); k.commit();`
  const start = (leaves: number) =>
    startsOf(
      profileCore(`${LOCAL}${group(0)}${group(2048)} k.twait('copy', ${leaves}); k.texp(r.at(0), r.at(0))`),
      /^texp/,
    )
  expect([2, 1, 0].flatMap(start)).toEqual([5, 160 + 10 + 1, 160 + 20 + 1])
})

test.each([
  ['l', 1, 1024, 2, 32],
  ['l', 1, 1024 + 64, 2, 4],
  ['y', 1, 1024, 4, 32],
  ['y', 1, 1024 + 64, 4, 8],
  ['y', 4, 1024 + 64, 4, 8],
  ['y', 1, 1024 + 256, 4, 32],
  ['y', 4, 1024 + 256, 4, 8],
])(
  'stores to %s at burst %i, pitch %i: linear %i cycles, indexed %i',
  (to, burst, pitch, linear, indexed) => {
    const offsets = `Array.from({ length: 32 }, (_, i) => i * ${pitch / 2})`
    const run = profileCore(`${LOCAL} k.store(${to}, r.at(0)); k.storeIndexed(${to}, r.at(0), ${offsets})`, {
      overrides: { 'dialect.global.burst': burst },
    })
    expect(slicesOf(run, /^store/).map(({ cycles }) => cycles)).toEqual([linear, indexed])
  },
)

test('two cores take turns on one unit', () => {
  const body = 'const r = k.registers(2); k.texp(r.at(0), r.at(0)); k.texp(r.at(1), r.at(1))'
  const run = profileCore(body, {}, `second(k) { ${body} },`)
  expect(startsOf(run, /^texp/)).toEqual([0, 30, 60, 90])
  expect(startsOf(run, /TSFU busy with the other core/)).toEqual([0, 30, 60])
})

test('four PEs share DRAM', () => {
  const { summary } = profileCore(
    `${LOCAL} k.copy(l, x, 6400)`,
    { overrides: { 'links.DRAM.bytesPerNs': 384 } },
    'pes: 4,',
  )
  expect(cyclesOf(summary.simulatedUs!)).toBe(160 + 4 * 50)
})

describe('a missing twait', () => {
  const FILL = `${LOCAL} k.copy(l, x, 512); k.commit();`
  const hazardsOf = (body: string) => profileCore(body).summary.hazards!

  test.each([
    ['copy', `${FILL}\nk.load(r.at(0), l)`],
    ['copy', `${FILL} k.twait('copy', 1)\nk.load(r.at(0), l)`],
    ['copy', `${LOCAL} k.copy(l, x, 512); k.twait('copy')\nk.load(r.at(0), l)`],
    ['load', `${FILL} k.twait('copy'); k.load(r.at(0), l)\nk.copy(l, x, 512)`],
    ['store', `${LOCAL} k.store(y, r.at(0))\nk.load(r.at(1), y)`],
  ])('on a %s names both lines', (traffic, body) => {
    const [hazard, ...others] = hazardsOf(body)
    expect(others).toEqual([])
    expect(hazard.message).toContain(`no twait on the ${traffic}`)
    expect(hazard.sides.map(({ line }) => line)).toEqual([2, 3])
  })

  test('is no fault where the data flows through registers', () => {
    expect(
      hazardsOf(`${FILL} k.twait('copy'); k.load(r.at(0), l); k.texp(r.at(1), r.at(0)); k.store(l, r.at(1))`),
    ).toEqual([])
  })
})

test.each([
  ['k.registers(250)\nk.registers(7)', /test.ts:3: .*257 tile registers.* 256/],
  [`\nk.buffer('fp32', 300000)`, /test.ts:3: .*1200000 bytes of L2B.* 1048576/],
  ['k.load(k.registers(33), x)', /test.ts:2: .*load tags.* 32/],
  ['k.storeIndexed(y, k.registers(1), [0])', /test.ts:2: .*32 offsets/],
  ['k.copy(y, x, 16)', /test.ts:2: Unknown copy path/],
  [`k.twait('all')`, /test.ts:2: Unknown kind of twait/],
])('%s is refused with its line', (body, message) => {
  expect(() => profileCore(body)).toThrow(message)
})

test('a bad chip figure and a fifth PE are refused', () => {
  expect(() => profileCore('', { overrides: { 'dialect.global.burst': 3 } })).toThrow(/dialect.global.burst/)
  expect(() => profileCore('', {}, 'pes: 5,')).toThrow(/number of PEs.* 1 to 4/)
})
