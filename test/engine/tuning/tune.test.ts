import { expect, test } from 'vitest'
import { evaluate } from '@engine/tuning/tune/evaluate'
import { planTuning, search } from '@engine/tuning/tune/search'
import { openRequest } from '@main/catalog/kernels'
import { experimentOf } from '../../support/kernels'

const matmul = { kernel: 'ascend/matmul', chip: 'ascend-910b2', params: { m: 768, n: 640, k: 256 } }
const planOf = (request, space?) => planTuning(openRequest(request), space)

function tune(request, space?, maxSimulated?: number) {
  const opened = openRequest(request)
  const inThisThread = async (points, stage) => points.map((point) => evaluate(opened, point, stage))
  return search(planTuning(opened, space), inThisThread, maxSimulated)
}

test('a small share of simulations comes within 2% of the best of all points', async () => {
  const sides = [48, 64, 96, 128, 192, 256]
  const space = { tileM: sides, tileN: sides, tileK: [32, 64, 128], stepsPerLoad: [1, 2, 4] }
  const { best, points, simulated, tried } = await tune(matmul, space)
  const everyUs = points
    .filter(({ refusal }) => !refusal)
    .map(
      ({ params }) =>
        experimentOf({ ...matmul, params: { ...matmul.params, ...params } }).simulate().timeNs / 1000,
    )
  expect(tried).toBe(everyUs.length)
  expect(simulated).toBeLessThan(tried / 8)
  expect(everyUs).toContain(best!.simulatedUs)
  expect(best!.simulatedUs).toBeLessThanOrEqual(1.02 * Math.min(...everyUs))
})

test('a point that does not fit is pruned with the reason', async () => {
  // 256 x 256 sums of 4 bytes are twice the 128 KiB of L0C.
  const { points, pruned, best } = await tune(
    { ...matmul, params: { ...matmul.params, tileM: 256 } },
    { tileN: [128, 256] },
  )
  expect(pruned).toBe(1)
  expect(points[1].refusal).toMatch(/matmul\.ts:\d+.*L0C/)
  expect(best!.params).toEqual({ tileN: 128 })
  await expect(tune(matmul, { tileM: [256], tileN: [256] })).rejects.toThrow(/No point.*L0C/)
})

test('simulation finds a valley that prediction does not show, and survives late refusals', async () => {
  const values = [...new Array(20).keys()]
  const { best, simulated, pruned } = await search(
    { space: { x: values, y: values }, start: { x: 10, y: 10 } },
    async (points, stage) =>
      points.map((point) => {
        const { x, y } = point.params as Record<string, number>
        if (stage === 'screen') return { ...point, predictedUs: 100 + x }
        return x === 0
          ? { params: point.params, refusal: 'late' }
          : { ...point, simulatedUs: 100 + x + 4 * Math.abs(y - 13) }
      }),
    60,
  )
  expect(best!.simulatedUs).toBeLessThanOrEqual(1.02 * 101)
  expect(simulated).toBe(60)
  expect(pruned).toBeGreaterThan(0)
})

test('the space is the kernel’s lists less what is set, or else the user’s', () => {
  const fixed = { ...matmul, params: { tileM: 64, tileN: 64 } }
  expect(Object.keys(planOf(fixed).space)).toEqual(['tileK', 'stepsPerLoad'])
  expect(planOf(fixed, { tileK: ['128', '16..64:16', 32] }).space).toEqual({ tileK: [16, 32, 48, 64, 128] })
})

test.each([
  [{ tile: [1] }, /Unknown parameter "tile"/],
  [{ tileM: ['wide'] }, /tileM must be a number/],
  [{ m: [64, 128] }, /m is both set and searched/],
  [{ tileM: ['64..16'] }, /range 64..16 of tileM/],
  [{ tileM: ['16..64:0'] }, /range 16..64:0 of tileM/],
  [{ stepsPerLoad: ['1..9000'], tileK: [16, 32, 64] }, /27000 points/],
])('the space %j is refused', (space, message) => {
  expect(() => planOf(matmul, space)).toThrow(message)
})
