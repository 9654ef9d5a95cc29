import { expect, it } from 'vitest'
import { ascendSource, profileSource } from '../../support/kernels'

/** One byte a cycle is one byte a nanosecond, and nothing but the data takes time. */
const PLAIN = {
  clockMHz: 1000,
  'launchNs.plain': 0,
  'paths.GM>UB.bytesPerCycle': 64,
  'paths.GM>UB.initNs': 0,
  'paths.GM>UB.latencyNs': 0,
  'paths.GM>UB.rowCycles': 0,
  'paths.GM>UB.unalignedRowCycles': 50,
  'cache.missBytesPerCycle': 16,
  'cache.missLatencyNs': 100,
}
const without = ['dispatch', 'flag-latency', 'segments']

function loadNs(shape: string, options: object = {}) {
  const source = ascendSource(`const x = gm.input('x', 'uint8', 1 << 20)
    return { blockDim: 1, vector(k) { k.DataCopyPad(k.TBuf('UB', 'uint8', 1 << 17), x, ${shape}) } }`)
  return profileSource(source, { overrides: PLAIN, without, ...options }).summary.simulatedUs! * 1000
}

it('holds a miss to the rate that one core can keep in flight, and lands it later', () => {
  expect(loadNs('65536')).toBeCloseTo(65536 / 16 + 100)
  expect(loadNs('65536', { start: { cached: [{ tensor: 'x', bytes: 65536 }] } })).toBeCloseTo(65536 / 64)
})

it('charges each row that starts inside a block', () => {
  const rows = (srcStride: number) =>
    loadNs(`{ rows: 10, cols: 640, srcStride: ${srcStride} }`, { without: ['all'] })
  expect([rows(1024), rows(1025)]).toEqual([expect.closeTo(100), expect.closeTo(100 + 10 * 50)])
})

it('makes write-backs dearer amid reads', () => {
  const source = ascendSource(`const x = gm.input('x', 'uint8', 1 << 24)
    return { blockDim: 1, vector(k) {
      const tile = k.TBuf('UB', 'uint8', 1 << 16)
      for (let at = 0; at < 256; at++) k.DataCopy(tile, x.at(at << 16), 1 << 16)
    } }`)
  const { parts } = profileSource(source, {
    overrides: { 'cache.bytes': 1 << 25, 'links.hbm.writeCost': 1, 'links.hbm.turnaroundCost': 2 },
    start: { cached: [{ bytes: 1 << 25, dirtyShare: 1 }] },
  })
  // Every byte read pushes one out, so half of the traffic is reads: 1 + (1 + 2 x 1/2).
  expect(parts.usage!.links.find(({ name }) => name === 'hbm')!.bytes / 2 ** 24).toBeCloseTo(3, 1)
})
