import { describe, expect, test } from 'vitest'
import { accessPicture } from '@engine/analysis/waves/access-picture'
import { waveFiguresOf } from '@engine/program/waves/figures'
import { CAUSES } from '@engine/run/steps'
import { SliceFlag } from '@engine/run/timeline'
import { builtInKernelIds } from '@main/catalog/kernel-files'
import { openRequest } from '@main/catalog/kernels'
import { experimentOf, profileRun } from '../../support/kernels'

/** An eighth of the chip behaves like the whole, and is simulated eight times as fast. */
const EIGHTH = {
  'cores.ap.count': 13,
  'links.hbm.bytesPerNs': 1653 / 8,
  'links.l2.bytesPerNs': 3617.5 / 8,
  'cache.bytes': 1 << 20,
  'dialect.channels': 4,
}

const run = (name, variant, params = {}, more = {}) =>
  profileRun({ kernel: `maca/${name}`, variant, params, overrides: EIGHTH, ...more })
const rules = ({ summary }) => summary.findings.map(({ rule }) => rule)
const lineOf = ({ parts }, name) => parts.accesses.lines.find((line) => line.name === name)
const busyNs = ({ parts }, pipe) =>
  parts.usage.pipes.filter((use) => use.pipe === pipe).map(({ activeNs }) => activeNs)
const total = (values) => values.reduce((a, b) => a + b, 0)
const pictureOf = (found, name) => {
  const { worst } = lineOf(found, name)
  return accessPicture(waveFiguresOf(found.parts.chip), worst, worst.baseAddress)
}

function expectRemedy(slow, fast, rule, number) {
  expect(slow.summary.findings[0]).toMatchObject({ rule, title: expect.stringContaining(`Case ${number},`) })
  expect(rules(fast)).not.toContain(rule)
  expect(fast.summary.simulatedUs).toBeLessThan(slow.summary.simulatedUs)
  for (const { summary } of [slow, fast])
    expect(total(summary.gap.map(({ us }) => us))).toBeCloseTo(summary.simulatedUs - summary.predictedUs, 4)
}

describe("the cases of MetaX's slides", () => {
  test('1: 9 blocks use 75% of 4 processors, and 18 blocks 90%', () => {
    const [nine, eighteen] = ['large-tiles', 'small-tiles'].map((variant) =>
      profileRun({ kernel: 'maca/grid-tail', variant }),
    )
    const inUse = (found) => total(busyNs(found, 'matrix')) / (4 * Math.max(...busyNs(found, 'matrix')))
    expect([nine, eighteen].map(({ summary }) => summary.grid.blocks)).toEqual([9, 18])
    expect(inUse(nine)).toBeCloseTo(0.75, 6)
    expect(inUse(eighteen)).toBeCloseTo(0.9, 6)
    expectRemedy(nine, eighteen, 'grid-tail', 1)
  })

  test('2: with 152 registers, 3 waves of a scheduler start before the first ends', () => {
    const [many, few] = ['many-registers', 'few-registers'].map((variant) =>
      run('occupancy', variant, { n: 1 << 19 }),
    )
    // A wave that starts with no block before it is one of the first residents.
    const seats = ({ parts: { steps, timeline } }) =>
      steps.cause.filter(
        (cause, slice) =>
          CAUSES[cause] === 'launch' &&
          steps.enabler[slice] < 0 &&
          timeline.slices.flags[slice] === SliceFlag.derived,
      ).length / 13
    expect([seats(many), seats(few)]).toEqual([3 * 4, 32])
    expect(many.summary.grid.occupancy).toMatchObject({ share: 12 / 32, limitedBy: ['registers'] })
    expectRemedy(many, few, 'occupancy', 2)
  })

  test('3: a private array goes to memory, and loses about the 20% that the slides quote', () => {
    const [slow, fast] = ['runtime-index', 'select'].map((variant) =>
      run('private-memory', variant, { n: 1 << 19 }),
    )
    const cacheBytes = ({ parts }) => parts.usage.links.find(({ name }) => name === 'l2').bytes
    // Two stores and a load, of 4 bytes a thread.
    expect(cacheBytes(slow) - cacheBytes(fast)).toBe(12 << 19)
    expect(1 - fast.summary.simulatedUs / slow.summary.simulatedUs).toSatisfy(
      (loss) => loss > 0.1 && loss < 0.3,
    )
    expectRemedy(slow, fast, 'private-memory', 3)
  })

  test('4: x from {x, y, z} uses a third of each line', () => {
    const n = 1 << 19
    const [structures, arrays] = ['structures', 'arrays'].map((variant) => run('coalescing', variant, { n }))
    expect(structures.parts.usage.cache.readMissBytes).toBe(3 * 4 * n)
    expect(arrays.parts.usage.cache.readMissBytes).toBe(4 * n)
    const { rows } = pictureOf(structures, 'global load')
    expect(rows.map(({ cells }) => cells.length)).toEqual([11, 11, 10, 11, 11, 10])
    expect(rows[1].cells[0]).toEqual({ fromByte: 4, bytes: 4, lanes: [11] })
    expectRemedy(structures, arrays, 'coalescing', 4)
  })

  test('5: each partial write blocks a channel, and only with ECC on', () => {
    const n = 1 << 16
    const [strided, staged] = ['strided', 'staged'].map((variant) => run('partial-writes', variant, { n }))
    const units = (3 * 12 * n) / 64
    expect(lineOf(strided, 'global store').partialSectors).toBe(units)
    expect(lineOf(staged, 'global store').partialSectors).toBe(0)
    const blockedUs = (units * 10) / 4 / 1000
    expect(strided.summary.simulatedUs / blockedUs).toSatisfy((ratio) => ratio > 1 && ratio < 1.1)
    const withoutEcc = run('partial-writes', 'strided', { n }, { without: ['partial-writes'] })
    expect(withoutEcc.summary.simulatedUs).toBeLessThan(blockedUs / 5)
    expect(pictureOf(strided, 'global store').rows[0].partialBytes).toEqual([0, 64])
    expectRemedy(strided, staged, 'partial-writes', 5)
  })

  test.each(['padded', 'transposed', 'swizzled'])(
    '6: a column conflicts 32 ways in both transactions, and %s in none',
    (variant) => {
      const blocks = 104
      const [slow, fast] = ['row-major', variant].map((layout) => run('bank-conflicts', layout, { blocks }))
      const cyclesPerAccess = (found) => (total(busyNs(found, 'shared')) * 1.125) / (blocks * 64)
      expect(cyclesPerAccess(slow)).toBeCloseTo(2 * 32, 6)
      expect(cyclesPerAccess(fast)).toBeCloseTo(2, 6)
      expect(pictureOf(slow, 'shared load').rows).toHaveLength(64)
      expect(pictureOf(fast, 'shared load').rows.map(({ cells }) => cells.length)).toEqual([32, 32])
      expectRemedy(slow, fast, 'bank-conflicts', 6)
    },
  )

  test('7: latency 3 and compute 1 need 4 waves, and the rate is min(peak, in flight / latency)', () => {
    const runs = [1, 2, 3, 4, 6].map((waves) =>
      run('latency-hiding', 'one-wave', { waves, n: 13 * 256 * 12 * 40 }),
    )
    const rates = runs.map((found) => busyNs(found, 'vector')[0] / (found.summary.simulatedUs * 1000 - 2820))
    ;[0.25, 0.5, 0.75, 1, 1].forEach((expected, at) =>
      expect(Math.abs(rates[at] - expected)).toBeLessThan(0.04),
    )
    expect(runs.map(({ summary }) => summary.grid.bounds[0].name).at(0)).toBe('global latency')
    expect(runs.map(({ summary }) => summary.grid.bounds[0].name).at(-1)).toBe('vector ALU')
    expectRemedy(runs[0], runs[3], 'latency-hiding', 7)
  })

  test.each([
    [64, 6],
    [32, 5],
  ])('a wave of %i lanes is reduced in %i shuffles', (width, steps) => {
    const found = run(
      'reduce',
      'shuffle',
      { rows: 1 },
      { overrides: { 'dialect.waveWidth': width }, check: true },
    )
    expect(found.parts.usage.pipes.find(({ pipe }) => pipe === 'shared').resources[0].instructions).toBe(
      steps,
    )
    expect(found.summary.check.passed).toBe(true)
  })
})

describe('values', () => {
  const variants = builtInKernelIds()
    .filter((kernel) => kernel.startsWith('maca/'))
    .flatMap((kernel) =>
      Object.keys(openRequest({ kernel }).loaded.kernel.variants).map((variant) => ({ kernel, variant })),
    )

  test.each(variants)('$kernel $variant passes its check', (request) => {
    expect(profileRun({ ...request, check: true }).summary).toMatchObject({
      check: { passed: true },
      hazards: [],
    })
  })

  test.each([
    { params: { dtype: 'int8', m: 5, n: 33, k: 77 } },
    { params: { dtype: 'bf16', m: 260, n: 70, k: 130, tileM: 256, tileN: 256 } },
    { params: { dtype: 'fp32', m: 70, k: 41 }, overrides: { 'dialect.waveWidth': 32 } },
  ])('the GEMM is right for $params', (request) => {
    expect(profileRun({ kernel: 'maca/gemm', ...request, check: true }).summary.check.passed).toBe(true)
  })
})

describe('long runs', () => {
  test('the GEMM of 8192 cubed is within 15% of the published 4859.1 us, and does all of its arithmetic', () => {
    const { timeNs, usage, extrapolated } = experimentOf({
      kernel: 'maca/gemm',
      params: { m: 8192, n: 8192, k: 8192 },
    }).simulate()
    expect(extrapolated).toBe(true)
    expect(Math.abs(timeNs / 4859.1e3 - 1)).toBeLessThan(0.15)
    const operations = total(
      usage.pipes.filter(({ pipe }) => pipe === 'matrix').map(({ resources }) => resources[0].amount),
    )
    expect(operations / (2 * 8192 ** 3)).toBeCloseTo(1, 6)
  })

  test.each([
    { kernel: 'maca/gemm', params: { m: 2048, n: 2048, k: 2048 } },
    { kernel: 'maca/add', params: { n: 1 << 24 } },
  ])('a sample of $kernel is within 5% of the exact run', (request) => {
    const experiment = experimentOf({ ...request, overrides: EIGHTH }, 90_000)
    const [sampled, exact] = [false, true].map((exact) => experiment.simulate({ exact }))
    expect([sampled.extrapolated, exact.extrapolated]).toEqual([true, false])
    expect(Math.abs(sampled.timeNs / exact.timeNs - 1)).toBeLessThan(0.05)
  })
})
