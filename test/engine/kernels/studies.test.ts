import { describe, expect, it } from 'vitest'
import { experimentOf, profileRun } from '../../support/kernels'

function checked(kernel: string, variant: string, params = {}, chip?: string) {
  const { check, hazards } = profileRun({
    kernel: `ascend/${kernel}`,
    variant,
    params,
    chip,
    check: true,
  }).summary
  return { passed: check?.passed, hazards }
}
const RIGHT = { passed: true, hazards: [] }

/** A sample a quarter of the usual size is enough for these comparisons. */
function simulated(kernel: string, variant: string, params = {}, chip?: string) {
  const { timeNs, usage } = experimentOf(
    { kernel: `ascend/${kernel}`, variant, params, chip },
    100_000,
  ).simulate()
  const busy = (name: string) => {
    const pipes = usage.pipes.filter(({ pipe }) => pipe === name)
    return pipes.reduce((total, { activeNs }) => total + activeNs, 0) / pipes.length / timeNs
  }
  return { timeNs, busy }
}

describe('ascend/pdist', () => {
  it.each([0, 0.5, 1, 2, 3, 40, 'inf'])('is right for p = %s, in both tilings and types', (p) => {
    for (const dtype of ['fp16', 'fp32'])
      expect(checked('pdist', 'tuned', { n: 13, m: 69, p, dtype })).toEqual(RIGHT)
    expect(checked('pdist', 'tuned', { n: 3, m: 33_001, p })).toEqual(RIGHT)
  })

  it.each(['library-reduce', 'no-reuse'])('%s is right, and slower', (variant) => {
    expect(checked('pdist', variant, { n: 15 })).toEqual(RIGHT)
    const params = { n: 200, m: 3000 }
    expect(simulated('pdist', variant, params).timeNs).toBeGreaterThan(
      1.05 * simulated('pdist', 'tuned', params).timeNs,
    )
  })

  it('is right where a core stores several batches of results', () => {
    expect(checked('pdist', 'tuned', { n: 61, m: 3 })).toEqual(RIGHT)
  })

  it('is limited by dispatch on short rows, and by the vector pipe on long ones', () => {
    const short = simulated('pdist', 'tuned', { n: 100, m: 400 })
    expect(short.busy('V')).toBeLessThan(0.6)
    expect(short.busy('S')).toBeGreaterThan(0.75)
    expect(simulated('pdist', 'tuned', { n: 300, m: 3000 }).busy('V')).toBeGreaterThan(0.9)
  })
})

describe('ascend/w4a16', () => {
  const DIRECT = 'ascend-910b2-direct'

  it.each([['split-k'], ['data-parallel'], ['fp16'], ['split-k', DIRECT], ['data-parallel', DIRECT]])(
    '%s is right %s',
    (variant, chip?) => {
      expect(checked('w4a16', variant, {}, chip)).toEqual(RIGHT)
    },
  )

  it('behaves as published on a decode shape', () => {
    const timeNs = (variant: string, params = {}, chip?: string) =>
      simulated('w4a16', variant, params, chip).timeNs
    const splitNs = timeNs('split-k')
    expect(timeNs('data-parallel') / splitNs).toBeGreaterThan(1.01)
    expect(timeNs('data-parallel') / splitNs).toBeLessThan(1.74)
    expect(timeNs('split-k', { m: 16 }) / timeNs('split-k', { m: 1 })).toBeLessThan(1.1)
    expect(timeNs('fp16') / splitNs).toBeLessThan(1.6)
    expect(timeNs('split-k', {}, DIRECT)).toBeLessThan(0.8 * splitNs)
  })

  it('is told of its extra trip through GM', () => {
    const { findings } = profileRun({ kernel: 'ascend/w4a16' }).summary
    expect(findings?.map(({ title }) => title)).toContainEqual(
      expect.stringMatching(/dequantised.*extra trip through GM/),
    )
  })
})

describe('multi-scale deformable attention', () => {
  const SMALL = { size: 7, levels: 2, heads: 1, queries: 35 }

  it.each(['tuned', 'no-adaptive', 'no-fusion', 'plain'])('forward %s matches grid sampling', (variant) => {
    for (const train of [false, true])
      expect(checked('msda-forward', variant, { ...SMALL, train })).toEqual(RIGHT)
  })

  it('needs its padding only for the fused gather', () => {
    expect(checked('msda-forward', 'tuned', { ...SMALL, padding: false }).passed).toBe(false)
    expect(checked('msda-forward', 'no-fusion', { ...SMALL, padding: false }).passed).toBe(true)
  })

  it.each(['tuned', 'no-stagger', 'no-fusion', 'plain'])(
    'backward %s matches finite differences',
    (variant) => {
      expect(checked('msda-backward', variant, SMALL)).toEqual(RIGHT)
    },
  )

  it.each(['ub-gather', 'gm-gather', 'gm-scatter'])('%s is right', (kernel) => {
    for (const variant of ['fused', 'single']) expect(checked(kernel, variant, { cores: 3 })).toEqual(RIGHT)
  })

  it('gathers faster from UB with longer vectors', () => {
    const nsPerOffset = (length: number) =>
      simulated('ub-gather', 'fused', { length, cores: 1 }).timeNs / length
    expect(nsPerOffset(64)).toBeGreaterThan(1.5 * nsPerOffset(4096))
  })
})
