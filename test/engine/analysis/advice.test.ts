import { describe, expect, it } from 'vitest'
import { WhatIf } from '@engine/analysis/advice/what-if'
import { criticalPath } from '@engine/analysis/costs/critical-path'
import { lineCosts } from '@engine/analysis/costs/line-costs'
import { pipeStalls } from '@engine/analysis/costs/stalls'
import { sum } from '@engine/arithmetic'
import diagnose from '@engine/profiling/inspections/diagnosis'
import { asOpenRun } from '@engine/run/run'
import { ascendSource, experimentOf, profileRun, profileSource } from '../../support/kernels'

/** Round figures: a load of 6,400 B takes 100 ns, its store 200 ns, and a Relu on it 25 ns. */
const ROUND = {
  chip: 'ascend-910a',
  without: ['all'],
  overrides: {
    clockMHz: 1000,
    'launchNs.plain': 1000,
    'units.vector.initCycles': 0,
    ...Object.fromEntries(
      Object.entries({ 'GM>UB': 64, 'UB>GM': 32 }).flatMap(([path, rate]) => [
        [`paths.${path}.bytesPerCycle`, rate],
        [`paths.${path}.initNs`, 0],
        [`paths.${path}.latencyNs`, 0],
      ]),
    ),
  },
}

/** The loop's body starts on line 5. */
const looping = (iterations: number, body: string[], options = {}) =>
  profileSource(
    ascendSource(`const x = gm.input('x', 'fp16', 3200 * ${iterations}), y = gm.output('y', 'fp16', 3200 * ${iterations}), w = gm.workspace('w', 'fp16', 3200)
      return { blockDim: 1, cube(k) { const a = k.TBuf('UB', 'fp16', 3200), b = k.TBuf('UB', 'fp16', 3200)
      for (const i of k.range(${iterations})) {
      ${body.join('\n')} } } }`),
    { ...ROUND, ...options },
  )
const BARRIER = "k.PipeBarrier('ALL')"
const SERIAL = [
  'k.DataCopy(a, x.at(i * 3200), 3200)',
  BARRIER,
  'k.Relu(b, a, 3200)',
  BARRIER,
  'k.DataCopy(y.at(i * 3200), b, 3200)',
  BARRIER,
]
const serialRuns = new Map()
const serial = (iterations: number) =>
  serialRuns.get(iterations) ?? serialRuns.set(iterations, looping(iterations, SERIAL)).get(iterations)
const findingOf = (run, rule: string) => run.summary.findings.find((finding) => finding.rule === rule)

describe('costs', () => {
  it.each([10, 400_000])('of %i serial iterations follow from their arithmetic', (iterations) => {
    const run = serial(iterations)
    expect(run.summary.extrapolated).toBe(iterations > 10)
    const perIteration = (ns: number) => Math.round(ns / iterations)
    const { shares } = criticalPath(run.parts.timeline, run.parts.steps)
    expect(
      shares.filter(({ kind }) => kind === 'work').map(({ name, ns }) => [name, perIteration(ns)]),
    ).toEqual([
      ['MTE3', 200],
      ['MTE2', 100],
      ['V', 25],
    ])
    expect(shares.find(({ name }) => name === 'launch').ns).toBeCloseTo(1000, 0)
    expect(
      lineCosts(asOpenRun(run)).map(({ line, busyNs, stallNs, criticalNs }) => [
        line,
        ...[busyNs, stallNs, criticalNs].map(perIteration),
      ]),
    ).toEqual([
      [5, 100, 0, 100],
      [6, 0, 100, 0],
      [7, 25, 0, 25],
      [8, 0, 25, 0],
      [9, 200, 0, 200],
      [10, 0, 200, 0],
    ])
  })

  it('leave work that is hidden behind other work off the critical path', () => {
    const run = looping(10, ['k.DataCopy(a, x.at(i * 3200), 3200)', 'k.Duplicate(b, 0, 3200)'])
    expect(
      lineCosts(asOpenRun(run)).map(({ busyNs, criticalNs }) => [busyNs, Math.round(criticalNs)]),
    ).toEqual([
      [1000, 1000],
      [250, 0],
    ])
  })

  it('of each pipe add up to the run', () => {
    const { parts, summary } = profileRun({
      kernel: 'ascend/depthwise',
      variant: 'baseline',
      params: { images: 2 },
    })
    const stalls = pipeStalls(parts.usage, summary.durationUs * 1000)
    for (const { workNs, stallNs, idleNs } of stalls)
      expect(workNs + sum(Object.values(stallNs)) + idleNs).toBeCloseTo(summary.durationUs * 1000)
    expect(stalls.find(({ pipe }) => pipe === 'S').stallNs.barrier).toBeGreaterThan(summary.durationUs * 300)
  })
})

describe('advice', () => {
  it('drops barriers, and keeps the order that the data needs', () => {
    const run = serial(10)
    // Every load but the first hides behind a store. Relu still waits for the store, since both use b.
    expect(run.summary.findings[0]).toMatchObject({
      rule: 'RUS',
      basis: 'simulated',
      gainUs: expect.closeTo(0.9),
    })
    expect(run.summary.findings[0].places[0]).toEqual({ file: 'test.ts', line: 10 })
    expect(findingOf(run, 'PP')).toMatchObject({
      gainUs: expect.closeTo(0.225),
      advice: expect.stringMatching(/once the barriers are gone/),
    })
  })

  it('scales the gain of a sample to the whole run', () => {
    expect(findingOf(serial(400_000), 'RUS').gainUs / 40_000).toBeCloseTo(1, 1)
  })

  it('keeps the gain where only some of the cores fit in the sample', () => {
    const request = { kernel: 'ascend/avgpool', params: { images: 4 } }
    const { findings, simulatedUs } = profileRun({ ...request, variant: 'baseline' }).summary
    const gainUs = simulatedUs - experimentOf({ ...request, variant: 'aip' }).simulate().timeNs / 1000
    expect(Math.abs(findings[0].gainUs / gainUs - 1)).toBeLessThan(0.1)
  })

  it('merges copies at a steady stride, and not those of a gather', () => {
    const rows = (offset: string) => [
      `for (let j = 0; j < 50; j++) k.DataCopy(a.at(j * 16), x.at(${offset}), 16)`,
      ...SERIAL.slice(1),
    ]
    const options = { overrides: { ...ROUND.overrides, 'paths.GM>UB.initNs': 10 } }
    // 49 fewer starts in each of 10 iterations, but for the pair that shows the stride.
    expect(findingOf(looping(10, rows('i * 3200 + j * 64'), options), 'ITG').gainUs).toBeCloseTo(4.9, 1)
    expect(findingOf(looping(10, rows('i * 3200 + (j * j + 14 * j)'), options), 'ITG')).toBeUndefined()
  })

  it('finds the same time each time that it replays a sample', () => {
    const experiment = experimentOf({ kernel: 'ascend/mul', params: { n: 500_000 } })
    const whatIf = WhatIf.of(experiment, 1)
    expect([1, 2].map(() => whatIf.recosted((instruction) => instruction).gainNs)).toEqual([0, 0])
  })

  it('hoists a load only if nothing overwrites its buffer', () => {
    const invariant = ['k.DataCopy(a, x, 3200)', ...SERIAL.slice(1)]
    expect(findingOf(looping(10, invariant), 'MRT')).toMatchObject({
      gainUs: expect.closeTo(0.9),
      places: [{ line: 5 }],
    })
    expect(findingOf(looping(10, [...invariant, 'k.Relu(a, a, 3200)', BARRIER]), 'MRT')).toBeUndefined()
  })

  it('gives only a bound for a buffer that does not fit', () => {
    const overrides = { ...ROUND.overrides, 'cores.ai.memories.UB.bytes': 12800 }
    const inPlace = SERIAL.map((line) => line.replace('(b,', '(a,').replace(', b,', ', a,'))
    const flagged = [
      inPlace[0],
      "k.SetFlag('MTE2_V'); k.WaitFlag('MTE2_V')",
      inPlace[2],
      'k.Duplicate(b, 0, 3200)',
      "k.SetFlag('V_MTE3'); k.WaitFlag('V_MTE3')",
      inPlace[4],
      "k.SetFlag('MTE3_MTE2'); k.WaitFlag('MTE3_MTE2')",
    ]
    expect(findingOf(looping(10, flagged), 'RSD').basis).toBe('simulated')
    expect(findingOf(looping(10, flagged, { overrides }), 'RSD')).toMatchObject({
      basis: 'bound',
      advice: expect.stringMatching(/does not fit/),
    })
  })

  it('names the extra trip of a tensor through GM', () => {
    const detour = [
      ...SERIAL.slice(0, 4),
      'k.DataCopy(w, b, 3200)',
      BARRIER,
      'k.DataCopy(b, w, 3200)',
      ...SERIAL.slice(3),
    ]
    const finding = findingOf(looping(10, detour), 'OP')
    expect(finding).toMatchObject({
      title: 'Spare w the extra trip through GM',
      basis: 'bound',
      places: [{ line: 9 }, { line: 11 }],
    })
    expect(finding.gainUs).toBeGreaterThanOrEqual(3)
  })

  it('bounds what a lower precision gives a compute-bound kernel', () => {
    const source = ascendSource(`return { blockDim: 1, vector(k) { const a = k.TBuf('UB', 'fp32', 6400)
      for (const i of k.range(100)) k.Abs(a, a, 6400) } }`)
    const run = profileSource(source, ROUND)
    expect(run.summary.verdict).toBe('compute-bound')
    expect(findingOf(run, 'LC')).toMatchObject({ basis: 'bound', gainUs: expect.closeTo(5) })
    expect(run.summary.upgrades[0]).toEqual({ component: 'V', factor: 2, gainUs: expect.closeTo(5) })
  })

  it('points to the faster of two paths', () => {
    const source =
      ascendSource(`return { blockDim: 1, cube(k) { const a = k.TBuf('L1', 'fp16', 16384), b = k.TBuf('L0B', 'fp16', 16384)
      for (const i of k.range(100)) k.LoadData(b, a, { rows: 128, cols: 128 }) } }`)
    expect(findingOf(profileSource(source, ROUND), 'TT').title).toMatch(/more by L1→L0A and less by L1→L0B/)
  })

  it('sends scalar loops to the vector unit', () => {
    const { findings } = profileRun({
      kernel: 'ascend/add',
      variant: 'scalar',
      params: { n: 4096, cores: 1 },
    }).summary
    expect(findings[0]).toMatchObject({ rule: 'CT', basis: 'bound' })
  })

  it('has a verdict for a kernel that does nothing', () => {
    expect(profileSource(ascendSource('return { blockDim: 1, vector() {} }')).summary).toMatchObject({
      verdict: 'insufficient-parallelism',
      findings: [],
    })
  })

  it('judges a machine without rules of its own from its usage alone', () => {
    const { summary, parts } = serial(10)
    const run = { summary: { ...summary, verdict: undefined }, parts: { usage: parts.usage } }
    diagnose({
      run,
      experiment: { program: { issueModel: 'other', chip: parts.chip } },
      simulation: { timeNs: 4250 },
      loaded: { sources: [] },
    })
    expect(run.summary).toMatchObject({
      verdict: 'insufficient-parallelism',
      findings: [],
      upgrades: undefined,
    })
  })
})
