import { describe, expect, it } from 'vitest'
import { listSlices } from '@engine/run/timeline'
import { ascendSource, experimentOf, profileSource } from '../../support/kernels'

// Tang and Wang's figures for the 310.
const BUS_BYTES_PER_NS = 42
const INIT_NS = 40
const NOP_NS = 1000 / 680

function transferNs(params: Record<string, number>, without: string[]) {
  const { recording } = experimentOf({
    kernel: 'ascend/bus-contention',
    chip: 'ascend-310',
    params,
    without,
  }).simulate({ maxSlices: 1000 })
  const durationsOf = (name: string) =>
    listSlices(recording!.timeline)
      .filter((slice) => slice.name === name)
      .map(({ durNs }) => durNs - INIT_NS)
  return { loads: durationsOf('GM→UB'), stores: durationsOf('UB→GM') }
}

describe('the measured behaviour of the Ascend 310', () => {
  it.each([
    ['L1 to L0A', 'k.LoadData(k.a, k.l1, { rows: 128, cols: 256 })', 65_536, 347.99],
    ['L1 to L0B', 'k.LoadData(k.b, k.l1, { rows: 128, cols: 256 })', 65_536, 174.37],
    ['the cube', 'k.Mmad(k.c, k.a, k.b, { m: 128, n: 128, k: 256 })', 8 * 8 * 16 * 7936, 5390.32],
  ])('1: %s scales exactly with the cores, at its measured rate', (_, instruction, amount, measuredPerNs) => {
    const rate = (cores: number) => {
      const source = ascendSource(`return { blockDim: ${cores}, cube(k) {
        Object.assign(k, { l1: k.TBuf('L1', 'fp16', 32768), a: k.TBuf('L0A', 'fp16', 32768), b: k.TBuf('L0B', 'fp16', 32768), c: k.TBuf('L0C', 'fp32', 16384) })
        for (let i = 0; i < 100; i++) ${instruction} } }`)
      const { simulatedUs } = profileSource(source, {
        chip: 'ascend-310',
        without: ['all'],
        overrides: { 'launchNs.plain': 0 },
      }).summary
      return (cores * 100 * amount) / (simulatedUs! * 1000 - 100 * INIT_NS)
    }
    expect(rate(2) / rate(1)).toBeCloseTo(2, 9)
    expect(rate(1) / measuredPerNs).toBeCloseTo(1, 2)
  })

  it.each([
    [1, 84_000, 0, 1],
    [1, 84_000, 84_000, 2],
    [2, 84_000, 0, 2],
    [2, 84_000, 84_000, 4],
  ])(
    '2: %i cores loading %i B and storing %i B share the bus in %i equal parts',
    (cores, loadBytes, storeBytes, parts) => {
      const { loads, stores } = transferNs({ cores, loadBytes, storeBytes, nops: 0 }, ['all'])
      expect([...loads, ...stores]).toHaveLength(parts)
      for (const durationNs of [...loads, ...stores])
        expect(durationNs).toBeCloseTo((84_000 * parts) / BUS_BYTES_PER_NS)
    },
  )

  it.each([200, 400, 800])(
    '3: load time is alone, shared, then alone again, with knees that follow %i no-ops',
    (nops) => {
      const storeBytes = 30_000
      const firstKneeBytes = nops * NOP_NS * BUS_BYTES_PER_NS
      for (let loadBytes = 4000; loadBytes <= 120_000; loadBytes += 4000) {
        const sharedBytes = Math.min(storeBytes, Math.max(0, loadBytes - firstKneeBytes))
        expect(transferNs({ loadBytes, storeBytes, nops }, ['all']).loads[0]).toBeCloseTo(
          (loadBytes + sharedBytes) / BUS_BYTES_PER_NS,
        )
      }
    },
  )

  it('4: the knee moves in stairs of one segment, and smoothly without segments', () => {
    // The store outlasts the load, so the load's time gives the bytes that it moved alone.
    const kneesBytes = (without: string[]) =>
      Array.from({ length: 40 }, (_, step) => {
        const [loadNs] = transferNs(
          { loadBytes: 60_000, storeBytes: 100_000, nops: 300 + 5 * step },
          without,
        ).loads
        return Math.round(2 * 60_000 - loadNs * BUS_BYTES_PER_NS)
      })
    const stairs = [...new Set(kneesBytes([]))]
    expect(stairs.length).toBeGreaterThan(2)
    stairs.slice(1).forEach((knee, step) => expect(knee - stairs[step]).toBe(4096))
    expect(new Set(kneesBytes(['segments'])).size).toBe(40)
  })
})
