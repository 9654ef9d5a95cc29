import { spawn } from 'node:child_process'
import { randomBytes, randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { sliceArgs } from '@engine/run/slice-args'
import { startServer } from '@main/server/server'
import { Store } from '@main/store/store'
import { Workbench } from '@main/workbench/workbench'
import { writeAscendTrace } from '../support/ascend-trace'
import { CLI, commandLine } from '../support/cli'
import { folderWith, KERNEL_DETAILS, slice } from '../support/import'
import { scratchFile, scratchFolder, scratchStore } from '../support/scratch'

const small = scratchFile('small.json', JSON.stringify([slice('=cmd()', '1750000000000001.930', 1.1)]))
const large = writeAscendTrace(join(scratchFolder(), 'large.json'), 200_000)
const scratchOf = (pid: number | undefined, folder: string) =>
  readdirSync(folder).filter((name) => name.startsWith(`pipescope-scratch-${pid}-`))

describe('the command line', () => {
  it('imports, lists and exports', () => {
    const cli = commandLine()
    expect(cli.json('import', small)).toMatchObject({
      runs: [{ run: 'r1', slices: 1, flows: 0, tasks: 0, taskUs: 0, repairs: [] }],
    })
    expect(cli.json('show', 'r1', '--slices').sliceList).toMatchObject([
      { name: '=cmd()', startNs: 0, durNs: 1100 },
    ])
    const out = scratchFile('out.csv', 'old')
    expect(cli.refusal('export', 'r1', '--format', 'csv', '--table', 'tasks', '--out', out)).toMatch(
      /Choose from: slices/,
    )
    expect(readFileSync(out, 'utf8')).toBe('old')
    expect(cli.refusal('export', 'r1', '--format', 'csv', '--out', cli.store)).toMatch(/the store itself/)
    cli.json('export', 'r1', '--format', 'csv', '--out', out)
    expect(readFileSync(out, 'utf8')).toContain(`,"'=cmd()",0,1100,`)
  })

  it('stores nothing if one path is refused', () => {
    const cli = commandLine()
    expect(cli.refusal('import', small, join(scratchFolder(), 'missing'))).toMatch(/no file or folder/)
    expect(cli.json('runs')).toEqual([])
  })

  it('leaves the store as it was when killed while writing, and the next import clears the scratch', async () => {
    const [store, temporary] = [scratchStore(), scratchFolder()]
    const start = (...paths: string[]) =>
      spawn(process.execPath, [CLI, 'import', ...paths, '--store', store], {
        env: { ...process.env, TMPDIR: temporary },
        stdio: 'ignore',
      })
    await once(start(small), 'exit')
    // So many runs that the transaction outgrows SQLite's cache and reaches the log long before its end.
    const noise = () =>
      JSON.stringify([slice('a', 0, 1, { args: { noise: randomBytes(1 << 20).toString('base64') } })])
    const victim = start(
      folderWith(Object.fromEntries(Array.from({ length: 32 }, (_, index) => [`${index}.json`, noise()]))),
    )
    const exited = once(victim, 'exit')
    while (!statSync(`${store}-wal`, { throwIfNoEntry: false })?.size && victim.exitCode === null)
      await setTimeout(1)
    victim.kill('SIGKILL')
    await exited
    // On a busy machine the kill may come after the commit.
    expect([1, 33]).toContain(commandLine(store).json('runs').length)
    expect(commandLine(store).json('show', 'r1', '--slices').sliceList).toHaveLength(1)
    await once(start(small), 'exit')
    expect(scratchOf(victim.pid, temporary)).toEqual([])
  })
})

describe('the workbench', () => {
  const temporary = scratchFolder()
  const storeFile = scratchStore()
  const workbench = new Workbench(storeFile)
  let server: Awaited<ReturnType<typeof startServer>>
  beforeAll(async () => {
    vi.stubEnv('TMPDIR', temporary)
    server = await startServer(workbench, 0)
  })
  afterAll(async () => {
    await server.close()
    await workbench.close()
    vi.unstubAllEnvs()
  })
  const upload = (uploadId: string, path: string, body: any, token = server.token) =>
    fetch(`http://127.0.0.1:${server.port}/upload/${uploadId}/${encodeURIComponent(path)}`, {
      method: 'POST',
      body,
      headers: { authorization: `Bearer ${token}` },
    })

  it('cancels an import, and keeps neither run nor scratch', async () => {
    const cancellation = new AbortController()
    const importing = workbench.call(
      'importPaths',
      { paths: [large] },
      { signal: cancellation.signal, onProgress: () => cancellation.abort() },
    )
    await expect(importing).rejects.toMatchObject({ name: 'AbortError' })
    expect([await workbench.call('listRuns', {}), readdirSync(temporary)]).toEqual([[], []])
  })

  it('finds the args of a stored slice on a late page, and downloads what it would write', async () => {
    const [{ run, slices, flows }] = (await workbench.call('importPaths', { paths: [large] })).runs
    expect([slices, flows]).toEqual([100_000, 40_000])
    const store = new Store(storeFile)
    const opened = store.open(run)
    expect(opened.part('args')!.pages.count).toBeGreaterThan(10)
    expect(sliceArgs(opened, 19_999)).toMatchObject({ 'Sequence number': 19_999 })
    store.close()

    const out = `${storeFile}.csv`
    await workbench.call('exportRun', { run, format: 'csv', out })
    const { downloadId, fileName } = await workbench.call('prepareDownload', { run, format: 'csv' })
    const pieces = []
    do pieces.push(await workbench.call('readDownload', { downloadId }))
    while (!pieces.at(-1)!.done)
    expect([fileName, pieces.length > 1]).toEqual(['large.csv', true])
    expect(
      Buffer.concat(pieces.map(({ base64 }) => Buffer.from(base64, 'base64'))).equals(readFileSync(out)),
    ).toBe(true)
    expect(readdirSync(temporary)).toEqual([])
  })

  it('imports an uploaded folder once, and removes it', async () => {
    const uploadId = randomUUID()
    for (const rank of [1, 0]) {
      const sent = await upload(
        uploadId,
        `../../作业/rank${rank}/ASCEND_PROFILER_OUTPUT/kernel_details.csv.gz`,
        gzipSync(KERNEL_DETAILS),
      )
      expect(sent.status).toBe(204)
    }
    expect(readdirSync(temporary)).toEqual(scratchOf(process.pid, temporary))
    const { runs } = await workbench.call('importUpload', { uploadId })
    expect(runs).toMatchObject([
      { name: 'rank0', tasks: 3, group: expect.stringMatching(/^作业/) },
      { name: 'rank1' },
    ])
    expect(readdirSync(temporary)).toEqual([])
    await expect(workbench.call('importUpload', { uploadId })).rejects.toThrow(/Nothing was uploaded/)
  })

  it('refuses an upload without the token or a proper id', async () => {
    expect((await upload(randomUUID(), 'a.json', '[]', 'wrong')).status).toBe(401)
    expect((await upload('not-an-id', 'a.json', '[]')).status).toBe(400)
    expect(readdirSync(temporary)).toEqual([])
  })

  it('defuses any table', async () => {
    expect(await workbench.call('tableToCsv', { header: ['=a', 'b'], rows: [['@x', -1]] })).toBe(
      `"'=a",b\r\n"'@x",-1\r\n`,
    )
  })
})
