import { describe, expect, it } from 'vitest'
import { builtInKernelIds } from '@main/catalog/kernel-files'
import { chipsOf, openKernel } from '@main/catalog/kernels'
import { loadChip } from '@main/catalog/chips'
import { faultsOf } from '../../support/dialects'
import { experimentOf, profileRun } from '../../support/kernels'

const timeNs = (request) => experimentOf(request).simulate().timeNs

it.each(builtInKernelIds().filter((id) => /^(bang|bmkernel|ppl|cnrt)\//.test(id)))(
  '%s passes its check with no hazard, in every variant and on every chip',
  (kernel) => {
    const opened = openKernel(kernel).kernel
    const [, ...otherChips] = chipsOf(opened)
    const requests = [
      ...Object.keys(opened.variants).map((variant) => ({ variant })),
      ...otherChips.map((chip) => ({ chip })),
    ]
    for (const request of requests) {
      const params = kernel === 'bang/half-sum' ? { rows: 256 } : {}
      const { summary } = profileRun({ kernel, check: true, params, ...request })
      expect(faultsOf({ summary: { hazards: [], ...summary } }), JSON.stringify(request)).toEqual([])
      expect(summary.trust.label).toMatch(/^not validated/)
    }
  },
)

it.each([
  ['bang/add', 'scalar', 'vector', 'CT', { n: 8192 }],
  ['bang/add', 'vector', 'union', 'CORES'],
  ['bang/divide', 'block', 'union', 'CORES', { n: 4096 }],
  ['bang/scale-relu', 'unfused', 'fused', 'OP'],
  ['bang/reduce', 'gdram', 'sram', 'SRAM'],
  ['bang/sigmoid', 'serial', 'pipelined', 'PIPE'],
  ['bang/sigmoid', 'oversized', 'pipelined', 'PIPE'],
  ['bang/rotate', 'reload', 'rotate', 'ROT'],
  ['bang/matmul', 'mlp', 'conv', 'CONV', { m: 256, n: 256 }],
  ['bmkernel/add', 'serial', 'parallel', 'PIPE'],
  ['bmkernel/conv', 'serial', 'streams', 'PIPE'],
  ['bmkernel/matmul', 'serial', 'parallel', 'PIPE'],
  ['ppl/add', 'plain', 'lane-aligned', 'LANE'],
  ['ppl/add', 'lane-aligned', 'pipelined', 'PIPE'],
  ['ppl/add', 'pipelined', 'multi-core', 'CORES'],
  ['ppl/matmul', 'plain', 'pipelined', 'PIPE'],
])('%s: %s is slower than %s, and its advice says %s', (kernel, slow, fast, rule, params = {}) => {
  const [before, after] = [slow, fast].map((variant) => profileRun({ kernel, variant, params }).summary)
  expect(after.simulatedUs).toBeLessThan(before.simulatedUs)
  expect(before.findings.find((finding) => finding.rule === rule)?.places[0].file).toMatch(
    kernel.split('/')[0],
  )
  if (rule !== 'OP') expect(after.findings.map((finding) => finding.rule)).not.toContain(rule)
})

it('overlaps copies with three queues, and spares the host with a task topo', () => {
  const [one, three, topo] = ['one-queue', 'three-queues', 'task-topo'].map((variant) =>
    timeNs({ kernel: 'cnrt/queues', variant }),
  )
  expect(three).toBeLessThan(one)
  expect(topo).toBeLessThan(three)
})

it("holds each half-precision sum to its own tolerance, and the plain one misses Kahan's", () => {
  const [plain, kahan] = ['plain', 'kahan'].map(
    (variant) => profileRun({ kernel: 'bang/half-sum', variant, check: true }).summary.check.outputs[0],
  )
  expect([plain.passed, kahan.passed]).toEqual([true, true])
  // The sums are near 1024.
  expect(plain.maxAbsoluteError).toBeGreaterThan(4 * 1024 * kahan.tolerance.relative)
})

it.each([
  ['bang/sigmoid', 'pipelined', { n: 1 << 24, tile: 4096 }],
  ['bang/rotate', 'rotate', { width: 4096, rounds: 128 }],
  ['bmkernel/matmul', 'streams', { tileM: 16, tileN: 64, tileK: 256 }],
  ['ppl/matmul', 'pipelined', { tileM: 64, tileN: 64, tileK: 32 }],
])('a sample of %s %s is within 2%% of the exact run', (kernel, variant, params) => {
  const experiment = experimentOf({ kernel, variant, params }, 4000)
  const sampled = experiment.simulate()
  expect(sampled.extrapolated).toBe(true)
  expect(Math.abs(sampled.timeNs / experiment.simulate({ exact: true }).timeNs - 1)).toBeLessThan(0.02)
})

describe('the peak of the matrix units, in int8 TOPS', () => {
  it.each([
    ['mlu270', 128],
    ['mlu290', 512],
  ])('%s has about %d', (id, tops) => {
    const { cores, clockMHz, units } = loadChip(id)
    const peak = (cores.mlu.count * 2 * 64 * 64 * clockMHz) / units.matrix.cycles.conv.int8 / 1e6
    expect(peak / tops).toBeCloseTo(1, 1)
  })

  it.each([
    ['bm1688', 7.4],
    ['bm1690', 32.8],
  ])('a core of %s has %d', (id, tops) => {
    const { dialect, clockMHz } = loadChip(id)
    expect((2 * dialect.lanes * dialect.matrixDepth * dialect.matrixColumns * clockMHz) / 1e6).toBeCloseTo(
      tops,
      1,
    )
  })
})
