import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { rangeStatistics } from '@engine/run/range-statistics'
import { searchSlices } from '@engine/run/search'
import { SliceFlag, sliceName } from '@engine/run/timeline'
import { TimelineBuilder } from '@engine/run/timeline-builder'
import { queryViewport } from '@engine/run/viewport'
import { sliceLinks } from '@engine/run/viewport-details'
import { decodeFrame } from '@renderer/timeline/frame'
import { timelineOf } from '../../support/timelines'

function frameOf(timeline, request) {
  const whole = {
    startNs: 0,
    resolution: 0,
    buckets: 100,
    rows: [0],
    sketchedRows: [],
    counters: [],
    ...request,
  }
  return decodeFrame(whole, queryViewport(timeline, whole))
}

describe('a viewport', () => {
  test('gives long slices one by one, cut to its window', () => {
    const timeline = timelineOf({
      'g/t': [
        ['before', 0, 5],
        ['a', 5, 10],
        ['b', 20, 200],
        ['after', 300, 5],
      ],
    })
    const { names, rows } = frameOf(timeline, { startNs: 10 })
    expect(names).toEqual(['a', 'b'])
    expect([[...rows.get(0).startNs], [...rows.get(0).endNs]]).toEqual([
      [10, 20],
      [15, 110],
    ])
    expect([...rows.get(0).slices]).toEqual([1, 2, 3])
  })

  test('names a pixel after its longest work, never after a wait', () => {
    const timeline = timelineOf({
      'g/t': [
        ['short', 0, 1],
        ['wait', 1, 6, SliceFlag.wait],
        ['long', 7, 3],
      ],
    })
    const { names, rows } = frameOf(timeline, { resolution: 4 })
    expect(names).toEqual(['long'])
    expect(rows.get(0)).toMatchObject({ count: [3], shown: [2], workTenths: [4] })
  })

  test('holds every slice once, in at most two pieces a bucket, at any resolution', () => {
    const length = fc.nat(14).chain((power) => fc.integer({ min: 1, max: 2 ** power }))
    const pattern = fc.array(fc.tuple(length, length), { minLength: 1, maxLength: 40 })
    const property = fc.property(pattern, (gapsAndDurations) => {
      let endNs = 0
      const slices = Array.from({ length: 3000 }, (_, at): [string, number, number] => {
        const [gapNs, durNs] = gapsAndDurations[at % gapsAndDurations.length]
        endNs += gapNs + durNs
        return ['slice', endNs - durNs, durNs]
      })
      const timeline = timelineOf({ 'g/t': slices })
      for (const resolution of [20, 4, 16, 12, 8]) {
        const buckets = Math.ceil(endNs / 2 ** resolution)
        const row = frameOf(timeline, { resolution, buckets }).rows.get(0)
        expect([row.slices[0], row.slices.at(-1)]).toEqual([0, slices.length])
        expect(row.count.length).toBeLessThanOrEqual(2 * buckets)
        const wrongPiece = row.count.findIndex((count, piece) => {
          const held = slices.slice(row.slices[piece], row.slices[piece + 1])
          const longestNs = Math.max(...held.map(([, , durNs]) => durNs))
          return (
            Math.abs(row.startNs[piece] - held[0][1]) > 2 ** resolution / 32 ||
            Math.abs(row.endNs[piece] - held.at(-1)[1] - held.at(-1)[2]) > 2 ** resolution / 32 ||
            held[row.shown[piece]][2] !== longestNs ||
            (count > 1 && longestNs >= 2 ** resolution)
          )
        })
        expect(wrongPiece).toBe(-1)
      }
    })
    fc.assert(property, { seed: 1, numRuns: 30 })
  })

  test('keeps a counter’s one spike among 100,000 samples, and the value that holds as it opens', () => {
    const builder = new TimelineBuilder()
    const track = builder.addTrack({ group: 'g', name: 'bus' }, 'counter')
    for (let at = 0; at < 100_000; at++) builder.addSample(track, at * 10, at === 54_321 ? 99 : at % 2)
    const { timeline } = builder.build()
    const coarse = frameOf(timeline, { rows: [], counters: [0], resolution: 14 }).counters.get(0)
    expect(coarse.highest).toHaveLength(Math.ceil(1e6 / 2 ** 14))
    expect(coarse.highest.indexOf(99)).toBe(Math.floor(543_210 / 2 ** 14))
    const fine = frameOf(timeline, { rows: [], counters: [0], startNs: 543_212, buckets: 4 }).counters.get(0)
    expect(fine.last).toEqual([99])
  })

  test('draws an arrow to the start of work and to the end of a wait', () => {
    const timeline = timelineOf(
      {
        'g/a': [['set', 0, 30]],
        'g/b': [
          ['wait', 10, 20, SliceFlag.wait],
          ['work', 50, 5],
        ],
      },
      [
        [0, 1],
        [0, 2],
      ],
    )
    expect(frameOf(timeline, {}).arrows).toEqual([
      { fromRow: 0, fromNs: 30, toRow: 1, toNs: 30 },
      { fromRow: 0, fromNs: 30, toRow: 1, toNs: 50 },
    ])
    const withOneEndInView = (request) => frameOf(timeline, request).arrows.map(({ toNs }) => toNs)
    expect(withOneEndInView({ rows: [0], buckets: 5 })).toEqual([30, 50])
    expect(withOneEndInView({ rows: [1], startNs: 25, buckets: 10 })).toEqual([30])
    expect(sliceLinks(timeline, 0).outgoing.map(({ name }) => name)).toEqual(['wait', 'work'])
    expect(sliceLinks(timeline, 2)).toMatchObject({
      previous: 1,
      next: undefined,
      incoming: [{ name: 'set' }],
    })
  })

  test('leaves out arrows that would hide the slices, until it is zoomed in', () => {
    const slices = Array.from({ length: 2000 }, (_, at): [string, number, number] => ['op', at * 10, 5])
    const timeline = timelineOf(
      { 'g/a': slices, 'g/b': slices },
      slices.map((_, at) => [at, 2000 + at]),
    )
    expect(frameOf(timeline, { resolution: 8 }).arrows).toBeNull()
    expect(frameOf(timeline, { buckets: 95 }).arrows).toHaveLength(10)
    expect(frameOf(timeline, { resolution: 8 }).arrows).toBeNull()
  })
})

describe('search', () => {
  const timeline = timelineOf({
    'g/a': [
      ['MatMul 2', 20, 1],
      ['Add', 30, 1],
      ['matmul 4', 40, 1],
    ],
    'g/b': [
      ['BatchMatMul 1', 10, 1],
      ['MatMul 3', 20, 1],
    ],
  })

  test.each([
    [1, [1, 2, 3, 4, 1]],
    [-1, [4, 3, 2, 1, 4]],
  ] as const)(
    'steps by %i through the matches of every lane in order of time, and wraps',
    (direction, order) => {
      let from
      for (const position of order) {
        const { count, match } = searchSlices(timeline, 'MATMUL', direction, from)
        expect([count, match.position, sliceName(timeline, match.slice).at(-1)]).toEqual([
          4,
          position,
          `${position}`,
        ])
        from = match.slice
      }
    },
  )

  test('takes its text literally', () => expect(searchSlices(timeline, '.*', 1)).toEqual({ count: 0 }))
})

describe('range statistics', () => {
  const timeline = timelineOf({
    'g/a': [
      ['parent', 0, 40],
      ['child', 20, 10],
      ['wait', 40, 20, SliceFlag.wait],
      ['next', 100, 5],
    ],
    'g/b': [
      ['child', 30, 20],
      ['rest', 60, 10, SliceFlag.skipped],
      ['open', 70, 30, SliceFlag.unfinished],
    ],
    'g/c': [['total', 0, 100, SliceFlag.derived | SliceFlag.restated]],
  })

  test('count nested and parallel time twice in the sum, and once as busy', () => {
    const statistics = rangeStatistics(timeline, 10, 100)
    expect(statistics).toMatchObject({
      count: 3,
      summedNs: 30 + 10 + 20,
      busyNs: 40,
      waitNs: 20,
      skippedNs: 10,
    })
    expect(statistics.lanes.map(({ busyNs }) => busyNs)).toEqual([30, 20])
    expect(statistics.names.find(({ name }) => name === 'child')).toMatchObject({ count: 2, longestNs: 20 })
  })

  test('keep to the chosen lanes', () => {
    expect(rangeStatistics(timeline, 0, 45, [1])).toMatchObject({
      count: 1,
      summedNs: 15,
      busyNs: 15,
      waitNs: 0,
    })
  })
})
