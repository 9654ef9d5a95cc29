/* eslint @typescript-eslint/no-unused-vars: ["error", { "varsIgnorePattern": "^_$" }] -- its loops only count */
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import type { Emitter } from '@engine/program/emitter'
import { planStretches } from '@engine/program/sampling'
import { SliceFlag } from '@engine/run/timeline'
import { simulate } from '@engine/simulation/simulate'
import { ascendSource, experimentOf, profileSource } from '../../support/kernels'
import { bareProgram, COMPUTE, NO_EFFECTS, privateWork } from '../../support/programs'

const sampling = { ratio: 1000, minIterations: 64 }

it('plans stretches in order, in step with the period, and weighing as much as the loop', () => {
  const sizes = fc.tuple(
    fc.nat(1e7),
    fc.integer({ min: 1, max: 1e5 }),
    fc.integer({ min: 1, max: 600 }),
    fc.integer({ min: 1, max: 7 }),
  )
  fc.assert(
    fc.property(sizes, ([iterations, ratio, minIterations, period]) => {
      const stretches = planStretches(iterations, { ratio, minIterations }, period)
      expect(stretches.reduce((total, { from, to, weight }) => total + (to - from) * weight, 0)).toBeCloseTo(
        iterations,
        3,
      )
      expect(stretches.at(-1)!.to).toBe(iterations)
      stretches.slice(1).forEach(({ from }, before) => {
        expect(from).toBeGreaterThanOrEqual(stretches[before].to)
        expect((from - stretches[before].to) % period).toBe(0)
      })
    }),
    { seed: 1, numRuns: 300 },
  )
})

describe('a sampled run', () => {
  it('follows a triangular nest of loops', () => {
    const n = 20_000
    const program = bareProgram((emit) => {
      for (const i of emit.range(n)) for (const _ of emit.range(i)) emit.work(COMPUTE, 'pair', privateWork(3))
    })
    const { timeNs, instructions, issued } = simulate(program, { effects: NO_EFFECTS, sampling })
    expect(issued).toBeLessThan((n * n) / 2 / sampling.ratio)
    expect(instructions / ((n * (n - 1)) / 2)).toBeCloseTo(1, 2)
    expect(timeNs / instructions).toBeCloseTo(3, 5)
  })

  it.each([false, true])('adds up phases that cores take in turn (lockstep: %s)', (lockstep) => {
    const channel = { name: 'turn', scope: 'chip', senders: 1, receivers: 1, latencyNs: 0 } as const
    const body = (emit: Emitter, core: number) => {
      for (const _ of emit.range(200, { lockstep })) {
        for (const turn of [0, 1]) {
          if (turn === core)
            for (const _ of emit.range(5000)) emit.work(COMPUTE, 'step', privateWork(core + 1))
          emit.arrive(COMPUTE, channel)
          emit.await(channel)
        }
      }
    }
    expect(simulate(bareProgram(body, { cores: 2 }), { effects: NO_EFFECTS, sampling }).timeNs).toBeCloseTo(
      200 * 5000 * (1 + 2),
      0,
    )
  })

  it.each([
    { kernel: 'ascend/add', params: { n: 2 ** 27 + 2 ** 26, tile: 8192 } },
    { kernel: 'ascend/matmul', params: { m: 4096, n: 4096, k: 8192 } },
    // Its cores share panels that outgrow the cache, and differ by their luck in each window.
    {
      kernel: 'ascend/matmul',
      params: { m: 5120, n: 5120, k: 5120 },
      overrides: { 'cache.bytes': 40 << 20 },
    },
  ])('of $kernel is within 2% of the exact one', (request) => {
    const experiment = experimentOf(request, 170_000)
    const [sampled, exact] = [experiment.simulate(), experiment.simulate({ exact: true })]
    expect([sampled.extrapolated, exact.extrapolated]).toEqual([true, false])
    expect(Math.abs(sampled.timeNs / exact.timeNs - 1)).toBeLessThan(0.02)
    expect(sampled.instructions).toBe(exact.instructions)
  })

  it('says so, and shows what it skipped', () => {
    const source = ascendSource(
      'return { blockDim: 1, vector(k) { for (const i of k.range(1e9)) k.Nop(18) } }',
    )
    const { summary, parts } = profileSource(source, { without: ['all'], overrides: { 'launchNs.plain': 0 } })
    const { durNs, flags } = parts.timeline!.slices
    expect(summary).toMatchObject({ extrapolated: true, instructions: 1e9 })
    // 18 cycles at 1800 MHz are 10 ns.
    expect(summary.simulatedUs! / 1e7).toBeCloseTo(1, 6)
    expect(durNs.reduce((total, duration) => total + duration, 0) / 1e10).toBeCloseTo(1, 6)
    expect(flags.some((flag) => flag & SliceFlag.skipped)).toBe(true)
  })
})
