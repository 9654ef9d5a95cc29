import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { expect, onTestFinished, test } from 'vitest'
import { sliceArgs } from '@engine/run/slice-args'
import { BUNDLE_VERSION } from '@main/export/bundle-format'
import { MIGRATIONS } from '@main/store/migrations'
import { Workbench } from '@main/workbench/workbench'
import { scratchFile, scratchFolder, scratchStore } from '../support/scratch'
import { wholeRun } from '../support/sharing'

/** A fixture is never made again: a new version adds its own, with the same three runs. */
const fixture = (name: string) => join(import.meta.dirname, '../fixtures/formats', name)
const versionsUpTo = (newest: number) => Array.from({ length: newest }, (_, at) => at + 1)

function workbenchOn(store: string) {
  const workbench = new Workbench(store)
  onTestFinished(() => workbench.close())
  return workbench
}

async function expectWhole({ call, store }: Workbench) {
  expect(await call('listRuns', {})).toMatchObject([
    { name: 'add', kernel: 'ascend/add', params: { n: 4096, cores: 2 }, tags: ['kept'], note: 'A note' },
    { name: 'allgather', kernel: 'fabric/allgather' },
    { name: 'tiny', slices: 2, tasks: 3, taskUs: expect.closeTo(1234.5 + 6.54 + 100.001) },
  ])
  expect(['r1', 'r2', 'r3'].map((run) => Object.keys(wholeRun(store, run).parts))).toEqual([
    expect.arrayContaining(['timeline', 'predictedTimeline', 'steps', 'usage', 'sources', 'request', 'chip']),
    expect.arrayContaining(['timeline', 'fabric']),
    expect.arrayContaining(['timeline', 'tasks', 'args', 'tables', 'capture']),
  ])
  expect(sliceArgs(store.open('tiny'), 0)).toEqual({ batch: 8 })
  expect((await call('getCosts', { run: 'add' })).lines).not.toEqual([])
  const out = join(scratchFolder(), 'report.html')
  await call('exportRun', { run: 'r1', others: ['r2', 'r3'], format: 'html', out })
  expect(readFileSync(out, 'utf8')).toContain('tiny, against add')
}

test.each(versionsUpTo(MIGRATIONS.length))('a store of format %i opens whole', async (version) => {
  const workbench = workbenchOn(
    scratchFile('store', gunzipSync(readFileSync(fixture(`store-${version}.sqlite.gz`)))),
  )
  await expectWhole(workbench)
  expect(workbench.store.summary('baseline').name).toBe('add')
  expect(await workbench.call('listTargets', {})).toEqual([{ name: 'lab', target: { host: 'npu' } }])
  expect(workbench.store.restore()).toEqual(['r4'])
})

test.each(versionsUpTo(BUNDLE_VERSION))('a bundle of format %i opens whole', async (version) => {
  const workbench = workbenchOn(scratchStore())
  await workbench.call('importPaths', { paths: [fixture(`bundle-${version}.pipescope`)] })
  await expectWhole(workbench)
})
