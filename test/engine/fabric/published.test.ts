import { describe, expect, it } from 'vitest'
import { latencyCurves } from '@engine/profiling/fabric/crossover'
import { openRequest } from '@main/catalog/kernels'
import { channelOf } from '../../support/fabric'
import { experimentOf, profileRun } from '../../support/kernels'

const MIB = 2 ** 20
const timeNs = (request) => experimentOf(request).simulate().timeNs
const allGather = (variant, bytes, rest = {}) => ({
  kernel: 'fabric/allgather',
  variant,
  params: { bytes },
  ...rest,
})

describe('with no start-up or relay cost', () => {
  it.each([
    ['direct', 1],
    ['unicast-paired', 3 / 4],
    ['multiwrite-paired', 1 / 2],
    ['unicast-full', 0.6],
    ['multiwrite-full', 1 / 2],
  ])('%s AllGather in two groups of four takes %f s/w', (variant, factor) => {
    for (const bytes of [10_000, 16 * MIB]) {
      const experiment = experimentOf(allGather(variant, bytes, { without: ['all'] }))
      expect(experiment.simulate().timeNs / (bytes / 28)).toBeCloseTo(factor, 2.5)
      expect(experiment.predict().timeNs / (bytes / 28)).toBeCloseTo(factor, 2.5)
    }
  })

  it.each([
    ['direct', 1, 7],
    ['multiwrite-paired', 0, 7],
    ['multiwrite-paired', 1, 1],
  ])(
    '%s AllGather of 8 on a switch with multicast %i takes 7 s/w, and sends %i copies',
    (variant, multicast, copies) => {
      const overrides = { 'dialect.switchMulticast': multicast }
      const run = profileRun(allGather(variant, MIB, { chip: 'switch8', without: ['all'], overrides }))
      expect(run.summary.simulatedUs * 1000).toBeCloseTo((7 * MIB) / 25, 1)
      expect(channelOf(run, 'rank 0 → switch 0')).toMatchObject({
        bytes: copies * MIB,
        duplicateBytes: (copies - 1) * MIB,
      })
      expect(channelOf(run, 'switch 0 → rank 0')).toMatchObject({ bytes: 7 * MIB, duplicateBytes: 0 })
    },
  )
})

describe('against the measurements of Xu et al.', () => {
  it('puts MultiWrite AllGather about 30% under the baseline and 17% under unicast at 16 MB', () => {
    const [direct, unicast, multiWrite] = ['direct', 'unicast-paired', 'multiwrite-paired'].map((variant) =>
      timeNs(allGather(variant, 16 * MIB)),
    )
    expect(1 - multiWrite / direct).toBeCloseTo(0.3, 1)
    expect(1 - multiWrite / unicast).toBeCloseTo(0.17, 1)
  })

  it('finds one crossover, between 1 and 4 MB', () => {
    const { loaded, chip, request } = openRequest({ kernel: 'fabric/allgather' })
    const { curves } = latencyCurves(loaded, chip, request, { variants: ['direct', 'multiwrite-paired'] })
    const [{ value: bytes, becomes }, ...others] = curves[1].crossovers
    expect([becomes, others]).toEqual(['faster', []])
    expect(bytes).toBeGreaterThan(MIB)
    expect(bytes).toBeLessThan(4 * MIB)
    expect(timeNs(allGather('multiwrite-paired', bytes)) / timeNs(allGather('direct', bytes))).toBeCloseTo(
      1,
      2,
    )
  })

  it('loses with dispatch at 64 tokens, and gains more at 2k than at 1k', () => {
    const dispatchNs = (variant, tokens) => timeNs({ kernel: 'fabric/dispatch', variant, params: { tokens } })
    const gain = (tokens) => 1 - dispatchNs('multiwrite', tokens) / dispatchNs('unicast', tokens)
    expect(gain(64)).toBeLessThan(0)
    expect(gain(1024)).toBeGreaterThan(0)
    expect(gain(2048)).toBeGreaterThan(gain(1024))
  })

  it.each(['unicast', 'multiwrite'])(
    'moves the same bytes between the servers in the %s leg as in the whole',
    (variant) => {
      const [whole, leg] = ['dispatch', 'cross-server'].map((phase) =>
        channelOf(
          profileRun({ kernel: 'fabric/dispatch', variant, params: { tokens: 64, phase } }),
          'rank 3 → leaf 0',
        ),
      )
      expect([leg.bytes, leg.duplicateBytes]).toEqual([whole.bytes, whole.duplicateBytes])
      expect(whole.bytes - whole.duplicateBytes).toBeLessThanOrEqual(64 * 7168)
      expect(whole.duplicateBytes > 0).toBe(variant === 'unicast')
    },
  )

  it('finds no duplicates in combine', () => {
    const { fabric } = profileRun({
      kernel: 'fabric/dispatch',
      params: { tokens: 64, phase: 'combine' },
    }).summary
    expect(fabric.linkBytes).toBeGreaterThan(0)
    expect(fabric.duplicateBytes).toBe(0)
  })
})
