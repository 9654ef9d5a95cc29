import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { describe, expect, it } from 'vitest'
import { readRuns } from '@engine/formats/read-runs'
import { sliceArgs, sliceCategory } from '@engine/run/slice-args'
import { SliceFlag, sliceName } from '@engine/run/timeline'
import { NewPages } from '@main/store/packed-pages'
import { readContent, readEvents, repairsOf, slice, slicesOf } from '../../support/import'

const fixture = (name: string) =>
  readFileSync(resolve(import.meta.dirname, '../../fixtures/trace-cases', name))
const arrowsOf = ({ timeline }: any) =>
  Array.from(
    timeline.flows.from,
    (from: number, flow) => `${sliceName(timeline, from)}>${sliceName(timeline, timeline.flows.to[flow])}`,
  )
const flow = (ph: string, tid: number, ts: number, more = {}) => ({
  ph,
  cat: 'launch',
  id: 1,
  pid: 1,
  tid,
  ts,
  bp: 'e',
  ...more,
})

describe('the awkward traces, with their names hidden', () => {
  it.each(Object.entries<any>(JSON.parse(fixture('expected.json').toString())))(
    '%s',
    async (name, expected) => {
      if (expected.refused) return expect(readContent(fixture(name))).rejects.toThrow(/no trace events/)
      const run = await readContent(fixture(name))
      const slices = slicesOf(run).sort((a, b) => a.startNs - b.startNs)
      if (expected.slices) expect(slices).toMatchObject(expected.slices)
      for (const included of expected.includes ?? [])
        expect(slices).toContainEqual(expect.objectContaining(included))
      if (expected.tracks) expect(run.timeline.tracks).toHaveLength(expected.tracks)
      if (expected.flows) expect(run.flows).toBe(expected.flows)
      expect(run.repairs.length > 0).toBe(expected.repaired ?? false)
    },
  )
})

describe('kinds that need no file', () => {
  it('reads a trace longer than the longest string', () => {
    const event = Buffer.from(`${JSON.stringify(slice('a', 1, 1))},`.padEnd(1 << 16))
    const count = 8400
    const file = {
      path: '/long.json',
      sizeBytes: 1 + count * event.length,
      openDatabase: null as never,
      readAt(into: Uint8Array, position: number) {
        const end = Math.min(position + into.length, file.sizeBytes)
        let at = position
        if (at === 0) into[at++] = '['.charCodeAt(0)
        while (at < end) at += event.copy(into, at - position, (at - 1) % event.length)
        return end - position
      },
    }
    expect(file.sizeBytes).toBeGreaterThan(512 << 20)
    const [run] = readRuns(
      [{ path: file.path, files: [file] }],
      { progress() {}, newPages: () => new NewPages() },
      String,
    )
    expect(run.summary.slices).toBe(count)
  })

  it.each(['X', 'B'])('nests 50,000 slices of phase %s', async (phase) => {
    const depths = [...Array(50_000).keys()]
    const events =
      phase === 'X'
        ? depths.map((depth) => slice('f', depth, 100_000 - 2 * depth))
        : depths.flatMap((depth) => [
            slice('f', depth, 0, { ph: 'B' }),
            slice('f', 100_000 - depth, 0, { ph: 'E' }),
          ])
    expect(slicesOf(await readEvents(events)).at(-1)).toMatchObject({ depth: 49_999, durNs: 2000 })
  })

  it('keeps an event at time 0 out of the origin and the first view', async () => {
    const run = await readEvents([
      slice('stray', 0, 1),
      slice('a', '1750000000000001.930', 1),
      slice('b', '1750000000000003.051', 1),
    ])
    expect(repairsOf(run)).toEqual({ 'stray-time': 1 })
    expect(run.capture.originNs).toBe('1750000000000001930')
    expect(run.timeline).toMatchObject({ startNs: 0, endNs: 2121 })
    expect(run.timeline.slices.flags[0]).toBe(SliceFlag.stray)
  })

  it('takes a dur of -1 as unfinished', async () => {
    const run = await readEvents([slice('open', 1, -1), slice('b', 0, 5, { tid: 2 })])
    expect(slicesOf(run)[0]).toMatchObject({ name: 'open', durNs: 4000, unfinished: true })
    expect(repairsOf(run)).toEqual({ 'unfinished-slice': 1 })
  })

  it('names and orders lanes from metadata that comes last, without ts', async () => {
    const names = ['HBM', 'Overlap Analysis', 'HCCL', 'Ascend Hardware', 'CANN', 'Python']
    const run = await readEvents([
      { ph: 'C', name: 'HBM 0/Read', pid: 0, ts: 0, args: { 'Read(MB/s)': 12.5 } },
      ...[1, 2, 3, 4, 5].map((pid) => slice('a', 0, 1, { pid })),
      ...names.map((name, pid) => ({ ph: 'M', name: 'process_name', pid, args: { name } })),
      { ph: 'M', name: 'thread_name', pid: '3', tid: '1', args: { name: 'Stream 1' } },
    ])
    expect(run.timeline.tracks.map(({ group }: any) => group)).toEqual(names.toReversed())
    expect(run.timeline.tracks[2]).toMatchObject({ name: 'Stream 1', role: 'device' })
    expect(run.timeline.tracks[5]).toMatchObject({ name: 'HBM 0/Read', unit: 'MB/s', maxValue: 12.5 })
    expect([run.slices, run.timeline.slices.flags[4]]).toEqual([5, SliceFlag.derived | SliceFlag.restated])
  })

  it('starts a new flow where an id is used again', async () => {
    const slices = [
      slice('a', 0, 1),
      slice('b', 2, 1, { tid: 2 }),
      slice('c', 4, 1),
      slice('d', 6, 1, { tid: 2 }),
    ]
    const run = await readEvents([
      flow('f', 2, 6),
      flow('s', 1, 0),
      flow('s', 1, 4),
      flow('f', 2, 2),
      ...slices,
    ])
    expect(arrowsOf(run)).toEqual(['a>b', 'c>d'])
  })
})

describe('the rest of the format', () => {
  it('binds flows to the deepest slice or the next one, and fans out a lone start', async () => {
    const slices = [
      slice('outer', 0, 9),
      slice('launch', 1, 1),
      slice('k1', 3, 1, { tid: 2 }),
      slice('k2', 6, 1, { tid: 2 }),
    ]
    const unpaired = flow('f', 2, 3, { cat: 'other' })
    const run = await readEvents([
      ...slices,
      flow('s', 1, 1.5),
      flow('f', 2, 3),
      flow('f', 2, 5, { bp: undefined }),
      unpaired,
    ])
    expect(arrowsOf(run)).toEqual(['launch>k1', 'launch>k2'])
  })

  it('keeps args, with their long integers, and merges those of an end', async () => {
    const run = await readContent(
      '[{"ph":"B","name":"a","cat":"op","ts":0,"args":{"id":1750000000000000010,"x":inf}},{"ph":"E","ts":1,"args":{"y":[1]}}]',
    )
    expect(sliceArgs(run.open, 0)).toEqual({ id: '1750000000000000010', x: 'inf', y: [1] })
    expect(sliceCategory(run.open, 0)).toBe('op')
  })

  it("counts Kineto's times from its base, exactly", async () => {
    const run = await readContent(
      '{"baseTimeNanoseconds": 1750000000000000001, "traceEvents": [{"ph":"X","ts":2.001,"dur":1}]}',
    )
    expect(run.capture.originNs).toBe('1750000000000002002')
  })

  it('pairs asynchronous events by id, and does not count instants', async () => {
    const at = (ph: string, id: number, ts: number) => ({
      ph,
      id,
      ts,
      name: 'load',
      cat: 'net',
      pid: 1,
      tid: ts,
    })
    const run = await readEvents([at('b', 1, 0), at('b', 2, 1), at('e', 1, 2), at('e', 2, 5), at('i', 0, 3)])
    expect(slicesOf(run).map(({ durNs }) => durNs)).toEqual([2000, 4000])
    expect(run.timeline.slices.flags).toContain(SliceFlag.derived | SliceFlag.instant)
  })

  it.each([
    ['JSON Lines', (lines: string[]) => lines.join('\n')],
    ['UTF-16', (lines: string[]) => Buffer.from(`\ufeff[${lines}]`, 'utf16le')],
    [
      'events after a long member',
      (lines: string[]) => `{"notes":"${'x'.repeat(3 << 20)}","traceEvents":[${lines}]}`,
    ],
  ])('reads %s', async (_, write) => {
    const run = await readContent(
      write([slice('矩阵', 1e3, 2), slice('b', 1.5e3, 1e-3)].map((event) => JSON.stringify(event))),
    )
    expect(slicesOf(run)).toMatchObject([
      { name: '矩阵', durNs: 2000 },
      { startNs: 500_000, durNs: 1 },
    ])
    expect(run.repairs).toEqual([])
  })

  it('refuses nesting and events past the limits', async () => {
    await expect(readContent(`[{"ph":"X","args":${'['.repeat(1e5)}`)).rejects.toThrow(/Nesting .* 512 levels/)
    await expect(readEvents([slice('x'.repeat(17 << 20), 0, 1)])).rejects.toThrow(
      /length of an event .* 16 MiB/,
    )
  })
})
