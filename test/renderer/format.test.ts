import { expect, test } from 'vitest'
import { colorOf } from '@renderer/colors'
import { sortRows } from '@renderer/components/table'
import * as format from '@renderer/format'

test('numbers carry the unit that suits them', () => {
  expect([0, 0.25, 999, 1500, 2.5e6, 7.2e12, -1500].map(format.formatNs)).toEqual([
    '0 ns',
    '0.25 ns',
    '999 ns',
    '1.5 µs',
    '2.5 ms',
    '7,200 s',
    '-1.5 µs',
  ])
  expect(format.formatUs(114865.613)).toBe('114.9 ms')
  expect(format.formatBytes(192 * 1024)).toBe('192 KiB')
  expect(format.formatQuantity(1.6e12, 'B/s')).toBe('1.6 TB/s')
  expect(format.formatNumber(10_000_001)).toBe('10,000,001')
  expect(format.formatChange(0.125, format.formatPercent)).toBe('+12.5%')
})

test('an instant keeps the digits that tell it from its neighbour', () => {
  expect(format.formatInstant(3_600_000_000_001)).toBe('3,600.000000001 s')
  expect(format.formatInstant(500_000, 100_000, 2e6)).toBe('0.5 ms')
})

test('a missing number is a dash, never zero', () => {
  for (const missing of [null, undefined, NaN])
    expect([format.formatUs(missing), format.formatPercent(missing)]).toEqual(['–', '–'])
})

test('the pipes of a core differ in colour, and keep it under their short names', () => {
  const pipes = ['Scalar', 'Vector', 'Cube', 'MTE1', 'MTE2', 'MTE3', 'FIX']
  expect(new Set(pipes.map(colorOf)).size).toBe(pipes.length)
  expect(['S', 'V', 'M', 'mte1'].map(colorOf)).toEqual(pipes.slice(0, 4).map(colorOf))
})

test('tables sort numbers in names by value, and missing cells last', () => {
  const sorted = (cells, descending) =>
    sortRows(
      cells.map((cell) => ({ cell })),
      { key: 'cell', title: '' },
      descending,
    ).map(({ cell }) => cell)
  expect(sorted(['r10', 'r9'], false)).toEqual(['r9', 'r10'])
  expect(sorted([2, null, 10], false)).toEqual([2, 10, null])
  expect(sorted([2, null, 10], true)).toEqual([10, 2, null])
})
