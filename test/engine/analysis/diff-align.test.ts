import fc from 'fast-check'
import { expect, test } from 'vitest'
import { align, alignedPairs, UNMATCHED } from '@engine/analysis/diff/align'
import { stemOf } from '@engine/analysis/diff/keys'
import { spreadOfPairs, spreadOfRepeats } from '@engine/analysis/diff/spread'
import { seededRandom } from '@engine/arithmetic'

function commonLength(a: number[], b: number[]) {
  let row = new Array(b.length + 1).fill(0)
  for (const key of a) {
    const next = [0]
    b.forEach((other, at) => next.push(key === other ? row[at] + 1 : Math.max(row[at + 1], next[at])))
    row = next
  }
  return row[b.length]
}

function checkedPairs(a: number[], b: number[]) {
  const all = [...alignedPairs(align([a, b]))]
  const inOrder = (side: number, length: number) => {
    const items = all.map((pair) => pair[side]).filter((at) => at !== UNMATCHED)
    return items.length === length && new Set(items).size === length
  }
  const pairs = all.filter((pair) => !pair.includes(UNMATCHED))
  expect(inOrder(0, a.length) && inOrder(1, b.length), 'every item appears once').toBe(true)
  expect(pairs.every(([x, y], at) => a[x] === b[y] && (at === 0 || y > pairs[at - 1][1]))).toBe(true)
  return pairs
}

test('alignment finds as many pairs as the textbook table of common subsequences', () => {
  const keys = fc.array(fc.integer({ min: 0, max: 3 }), { maxLength: 40, size: 'max' })
  fc.assert(
    fc.property(keys, keys, (a, b) => void expect(checkedPairs(a, b).length).toBe(commonLength(a, b))),
    { seed: 1, numRuns: 500 },
  )
})

test('it stays on course through more edits than one search allows', () => {
  const random = seededRandom(2)
  const a = Array.from({ length: 30_000 }, () => Math.floor(random() * 50))
  const b = a.filter((_, at) => at % 10 !== 0)
  expect(checkedPairs(a, b).length).toBeGreaterThan(0.999 * b.length)
})

test('a sequence is found in one that is many times longer', () => {
  const step = [1, 2, 3, 2, 4]
  const steps = new Array(2000).fill(step).flat()
  expect(checkedPairs(step, steps)).toHaveLength(5)
  expect(checkedPairs(steps, step)).toHaveLength(5)
})

test.each([
  ['Conv2D12', 'Conv2D', 'Conv2D'],
  ['trans_TransData_17', 'TransData', 'trans_TransData'],
  ['hcom_allReduce__586_0_1', 'hcom_allReduce_', 'hcom_allReduce'],
  ['hcom_allReduce__586_0_1', '', 'hcom_allReduce'],
  ['aclnnAddmm_MatMulCommon_MatMulV2', 'MatMulV2', 'aclnnAddmm_MatMulCommon_MatMulV2'],
  ['aclnnAddmm_MatMulCommon_MatMulV2', '', 'aclnnAddmm_MatMulCommon_MatMulV2'],
  ['Default/Cast-op42', 'Cast', 'Default/Cast-op'],
  ['ProfilerStep#50', '', 'ProfilerStep'],
  ['42', '', '42'],
])('the stem of %s, of type "%s", is %s', (name, type, stem) => {
  expect(stemOf(name, type)).toBe(stem)
})

test('a change exceeds the spread only past both the deviation and the t test', () => {
  // Each side has variance 1. With 3 calls a side, t(4) x sqrt(2/3) = 2.776 x 0.8165 = 2.267.
  const calls = [9, 10, 11]
  const shifted = (us: number) => calls.map((one) => one + us)
  expect(spreadOfRepeats([calls, shifted(2.2)])).toEqual({
    spreadUs: expect.closeTo(1),
    exceedsSpread: false,
  })
  expect(spreadOfRepeats([calls, shifted(-2.3)]).exceedsSpread).toBe(true)
  const many = new Array(400).fill([9, 11]).flat()
  expect(spreadOfRepeats([many, many.map((us) => us + 0.5)]).exceedsSpread).toBe(false)
  expect(spreadOfRepeats([[1], [9]])).toEqual({})
})

test('calls of unknown shape are not excused by their different sizes', () => {
  expect(
    spreadOfPairs([
      [10, 1000, 100],
      [15, 1005.1, 104.9],
    ]).exceedsSpread,
  ).toBe(true)
})
