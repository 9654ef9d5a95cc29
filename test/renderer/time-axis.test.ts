import { expect, test } from 'vitest'
import { lengthOf, TimeAxis } from '@renderer/timeline/time-axis'

function axisOver(...ends: number[]) {
  const axis = new TimeAxis()
  for (const endNs of ends) axis.extents.set(endNs, { startNs: 0, endNs })
  return axis
}

test('an axis starts on all that its timelines hold', () => {
  expect(axisOver(400, 1000).view).toEqual({ startNs: -10, endNs: 1010 })
})

test('zooming keeps the time under the pointer in place', () => {
  const axis = axisOver(1000)
  axis.fit({ startNs: 100, endNs: 500 }, 0.25)
  axis.hoverNs.value = 150
  axis.zoom(3)
  expect(axis.view).toEqual({ startNs: 100, endNs: 300 })
  expect(axis.hoverNs.value).toBe(150)
})

test('the view neither leaves the run nor shrinks to nothing', () => {
  const axis = axisOver(1000)
  axis.zoom(1e12)
  expect(lengthOf(axis.view)).toBeCloseTo(1)
  axis.pan(1e9)
  expect(axis.view.endNs).toBeCloseTo(1010)
  axis.zoom(1e-12)
  expect(axis.view).toEqual(axis.whole)
})

test('undo returns through earlier views', () => {
  const axis = axisOver(1000)
  axis.fit({ startNs: 100, endNs: 200 })
  axis.reset()
  axis.undo()
  expect(axis.view).toEqual({ startNs: 90, endNs: 210 })
  axis.undo()
  expect(axis.view).toEqual(axis.whole)
})
