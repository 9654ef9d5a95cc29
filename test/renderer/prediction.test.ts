import { expect, test } from 'vitest'
import { commonTimes, meanRates } from '@renderer/views/prediction/share-steps'
import { suggestedValues } from '@renderer/views/prediction/sweep-values'
import { pipeShares } from '@renderer/views/simulation/pipe-shares'

const seriesOf = (timeNs, bytesPerNs) => ({ link: 'bus', label: '', colorKey: '', timeNs, bytesPerNs })

test('shares are stacked on every change in view', () => {
  const [load, store] = [seriesOf([0, 10, 30, 50], [42, 21, 42, 0]), seriesOf([10, 30], [21, 0])]
  const timesNs = commonTimes([load, store], { startNs: 5, endNs: 60 })
  expect(timesNs).toEqual([5, 10, 30, 50, 60])
  expect([meanRates(load, timesNs), meanRates(store, timesNs)]).toEqual([
    [42, 21, 42, 0],
    [0, 21, 0, 0],
  ])
})

test('shares that change too often to draw keep their bytes', () => {
  const changesNs = Array.from({ length: 4000 }, (_, at) => at)
  const series = seriesOf(
    changesNs,
    changesNs.map((at) => (at % 2) * 10),
  )
  const timesNs = commonTimes([series], { startNs: 0, endNs: 4000 })
  expect(timesNs.length).toBeLessThan(1000)
  const bytes = meanRates(series, timesNs).reduce(
    (sum, rate, at) => sum + rate * (timesNs[at + 1] - timesNs[at]),
    0,
  )
  expect(bytes).toBeCloseTo(2000 * 10)
})

test('a sweep starts from values that the parameter accepts', () => {
  expect(suggestedValues({ type: 'int', min: 1, max: 48 }, 48)).toEqual([6, 12, 24, 48])
  expect(suggestedValues({ type: 'int', min: 1, multipleOf: 16 }, 32)).toEqual([16, 32, 64])
})

test('utilisation averages over cores, and keeps time lost on a link apart from waiting', () => {
  const pipe = (activeNs, waitNs) => ({
    core: '',
    coreKind: 'vector',
    pipe: 'MTE2',
    activeNs,
    waitNs,
    resources: [],
  })
  expect(
    pipeShares([pipe(80, { link: 60, flag: 10 }), pipe(40, { flag: 20, barrier: 10 })], 100),
  ).toMatchObject([{ cores: 2, busy: 0.6, busiest: 0.8, contended: 0.3, waiting: 0.2, mainWait: 'flag' }])
})
