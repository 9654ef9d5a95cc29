import Papa from 'papaparse'
import { describe, expect, it } from 'vitest'
import { chromeTraceChunks } from '@engine/formats/export/chrome-trace'
import { csvChunks } from '@engine/formats/export/csv'
import { runTables } from '@engine/formats/export/run-tables'
import { sliceArgs } from '@engine/run/slice-args'
import { KERNEL_DETAILS, readContent, readEvents, readPaths, slice, slicesOf } from '../../support/import'
import { describeWithShared, sharedPath } from '../../support/shared'

const traceOf = (run: any) => [...chromeTraceChunks(run.open)].join('')
const csvOf = (table: any) => [...csvChunks(table)].join('')

describe('a Chrome trace', () => {
  it('puts slices that cross on threads of their own, and has no negative time', async () => {
    const run = await readEvents([
      slice('a', 10, 5),
      slice('child', 11, 1),
      slice('b', 13, 4),
      { ph: 'C', name: 'c', pid: 1, ts: 8, args: { MHz: 5 } },
    ])
    const { traceEvents, baseTimeNanoseconds } = JSON.parse(traceOf(run))
    expect(baseTimeNanoseconds).toBe(8000)
    expect(traceEvents.filter(({ ph }: any) => ph !== 'M')).toMatchObject([
      { name: 'a', tid: 1, ts: 2, dur: 5 },
      { name: 'child', tid: 1, ts: 3 },
      { name: 'b', tid: 2, ts: 5 },
      { ph: 'C', ts: 0 },
    ])
  })

  it('keeps names as text, and unfinished slices unfinished', async () => {
    const name = '</script>"\\\n=1'
    const again = await readContent(
      traceOf(await readEvents([slice(name, 0, 5, { args: { [name]: name } }), slice('open', 1, -1)])),
    )
    expect(slicesOf(again)).toMatchObject([{ name }, { name: 'open', unfinished: true }])
    expect(sliceArgs(again.open, 0)).toEqual({ [name]: name })
  })
})

describe('CSV', () => {
  it('defuses formulas and leaves numbers alone', () => {
    const cells = ['=1+1', '+A1', '-2+3', '@SUM(A1)', '\t=1', ' =1', '=a\nb', '-1.5', -2, 'a=b', NaN]
    const [, row] = Papa.parse(csvOf({ header: ['name'], rows: [cells] }), { delimiter: ',' }).data
    expect(row).toEqual([
      "'=1+1",
      "'+A1",
      "'-2+3",
      "'@SUM(A1)",
      "'\t=1",
      "' =1",
      "'=a\nb",
      '-1.5',
      '-2',
      'a=b',
      '',
    ])
  })

  it('of the tasks imports as the same tasks', async () => {
    const run = await readContent(KERNEL_DETAILS)
    const again = await readContent(csvOf(runTables(run.open).get('tasks')!()))
    expect([again.tasks, again.capture.originNs]).toEqual([run.tasks, run.capture.originNs])
  })
})

describeWithShared('exports of the public captures', () => {
  it.each(['torch-npu-level1-910b2/rank0_ascend_pt', 'kineto-a100', 'msprof-op-simulator'])(
    '%s comes back the same',
    async (folder) => {
      const [run] = await readPaths(sharedPath('profiles', folder))
      const again = await readContent(traceOf(run))
      const times = (of: any) =>
        slicesOf(of)
          .map(({ name, startNs, durNs }) => `${name} ${startNs.toFixed(3)} ${durNs.toFixed(3)}`)
          .sort()
      expect(times(again)).toEqual(times(run))
      expect([again.flows, again.capture.originNs, again.timeline.samples]).toEqual([
        run.flows,
        run.capture.originNs,
        run.timeline.samples,
      ])
      for (const make of runTables(run.open).values())
        expect(Papa.parse(csvOf(make()), { delimiter: ',' }).errors).toEqual([])
    },
  )
})
