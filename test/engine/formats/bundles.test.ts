import { readdirSync } from 'node:fs'
import { expect, test } from 'vitest'
import { profile } from '@engine/profiling/profile'
import { asOpenRun, type OpenRun } from '@engine/run/run'
import { builtInKernelIds } from '@main/catalog/kernel-files'
import { openRequest } from '@main/catalog/kernels'
import { bundleChunks } from '@main/export/bundle'
import { reportPage } from '@main/export/report/report'
import { STRIPPABLE, stripped } from '@main/export/strip'
import { regroup } from '@main/import/bundle/regroup'
import { readPaths } from '../../support/import'
import { scratchFile } from '../../support/scratch'
import { describeWithShared, sharedPath } from '../../support/shared'

/** The checks on a bundle must let through all that Pipescope itself makes. */
async function expectToArrive(sent: OpenRun[]) {
  const annotated = sent.map((run) => ({
    ...run,
    partNames: run.partNames.filter((name) => run.part(name as never)),
    tags: [],
    note: '',
  }))
  const pieces = [...bundleChunks(stripped(annotated, STRIPPABLE))].map((piece) => Buffer.from(piece))
  const arrived = await readPaths(scratchFile('bundle', Buffer.concat(pieces)))
  expect(arrived.map(({ timeline }) => timeline?.slices)).toEqual(
    sent.map((run) => run.part('timeline')?.slices),
  )
  expect(JSON.stringify(arrived.map(({ capture, warnings }) => [capture, warnings]))).not.toContain(
    sharedPath(),
  )
  expect(
    reportPage(arrived.map(({ open }) => ({ ...open, tags: [], note: '' }))).match(
      /.{0,80}(NaN|undefined|\[object)/,
    ),
  ).toBeNull()
}

const oneOfEachDialect = new Map(
  builtInKernelIds()
    .toReversed()
    .map((id) => [id.split('/')[0], id]),
).values()

test.each([...oneOfEachDialect])('a run of %s goes through a bundle and into a report', (kernel) => {
  const { loaded, chip, request } = openRequest({ kernel, check: true })
  return expectToArrive([asOpenRun(profile(loaded, chip, request))])
})

test('ranks that arrive apart rejoin their job, and a second copy is a job of its own', () => {
  const ranks = (...numbers: number[]): any[] => numbers.map((rank) => ({ summary: { group: 'job', rank } }))
  const [late, again] = [ranks(1), ranks(0, 1)]
  for (const arriving of [late, again]) regroup(arriving, [ranks(0)[0].summary])
  expect(late[0].summary.group).toBe('job')
  expect(again.map(({ summary }) => summary.group)).toEqual([
    expect.stringMatching(/^job #/),
    again[0].summary.group,
  ])
})

describeWithShared('real captures', () => {
  test('go through a bundle and into a report', async () => {
    const folders = readdirSync(sharedPath('profiles'), { withFileTypes: true }).filter((entry) =>
      entry.isDirectory(),
    )
    for (const { name } of folders)
      await expectToArrive((await readPaths(sharedPath('profiles', name))).map(({ open }) => open))
  })
})
