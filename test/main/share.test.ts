import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { sliceArgs } from '@engine/run/slice-args'
import { bundleChunks } from '@main/export/bundle'
import { exportedRun } from '@main/export/exported-run'
import { hostScrubber, pathScrubber } from '@main/export/scrubber'
import { compress } from '@main/store/packed-pages'
import { Workbench } from '@main/workbench/workbench'
import { commandLine } from '../support/cli'
import { folderWith, KERNEL_DETAILS, readPaths, slice } from '../support/import'
import { scratchFile, scratchFolder, scratchStore } from '../support/scratch'
import { trippingKernel, wholeRun } from '../support/sharing'

const MARKUP = '</title><script>alert("x")</script>'
const [sender, receiver] = [new Workbench(scratchStore()), new Workbench(scratchStore())]
const kernel = trippingKernel()
const runs: Record<string, string> = {}

async function exported(run: string, options = {}) {
  const out = join(scratchFolder(), 'out')
  await sender.call('exportRun', { run, format: 'bundle', out, ...options })
  return out
}
const received = async (file: string) => (await receiver.call('importPaths', { paths: [file] })).runs

beforeAll(async () => {
  const args = {
    stack: '/home/alice/model/train.py(12): step',
    hostname: 'npu-box-7',
    group: '10.2.3.4%eth0_60000',
  }
  const events = [
    slice(MARKUP, 0, 5, { args }),
    slice('/encoder/Add', 6, 1, { args: { peer: 'on npu-box-7' } }),
  ]
  const capture = folderWith({
    'trainer-3_4711_20300101_ascend_pt/trace_view.json': JSON.stringify(events),
    'trainer-3_4711_20300101_ascend_pt/kernel_details.csv': KERNEL_DETAILS,
    'trainer-3_4711_20300101_ascend_pt/op_statistic.csv':
      'OP Type,Core Type,Count,Total Time(us),Ratio(%)\nAdd,AI_CORE,1,6.54,100\n',
  })
  runs.measured = (await sender.call('importPaths', { paths: [capture] })).runs[0].run
  runs.builtIn = (await sender.call('profile', { kernel: 'ascend/add', params: { n: 4096 } })).run
  runs.file = (await sender.call('profile', { kernel: kernel.file })).run
  runs.edited = (await sender.call('profile', { kernel: 'ascend/bus-contention', source: kernel.source })).run
  await sender.call('annotateRun', { run: runs.measured, tags: [MARKUP], note: MARKUP })
  rmSync(kernel.tripwire)
})
afterAll(() => Promise.all([sender.close(), receiver.close()]))

describe('a bundle', () => {
  test('carries a comparison whole, and is known by its content', async () => {
    const sent = [runs.measured, runs.builtIn]
    const file = join(scratchFolder(), 'pair')
    commandLine(sender.store.file).json('export', ...sent, '--format', 'bundle', '--out', file)
    const arrived = await received(
      folderWith({ 'notes.txt': 'hello', 'trace.json.gz': gzipSync(readFileSync(file)) }),
    )
    expect(sender.store.open(runs.measured).partNames).toEqual(
      expect.arrayContaining(['args', 'tables', 'tasks']),
    )
    expect(arrived.map(({ run }) => wholeRun(receiver.store, run))).toEqual(
      sent.map((run) => wholeRun(sender.store, run)),
    )
  })

  test.each(['file', 'edited'])('arrives with no way to run its kernel (%s)', async (kind) => {
    const [{ run, kernelWithheld }] = await received(await exported(runs[kind]))
    const { request } = await receiver.call('getSimulation', { run })
    await expect(receiver.call('describeKernel', request)).rejects.toThrow('kernel')
    expect([kernelWithheld, request.source, existsSync(kernel.tripwire)]).toEqual([true, undefined, false])
    expect((await receiver.call('getRunSources', { run }))[0].text).toBe(kernel.source)
  })

  test('can leave out paths, hosts and source', async () => {
    const secrets = [
      'trade-secret',
      'secret project',
      'pipescope-test-',
      'alice',
      'npu-box-7',
      'trainer-3',
      '10.2.3.4',
    ]
    const others = [runs.file, runs.edited]
    async function leaked(strip: string[]) {
      const arrived = await received(await exported(runs.measured, { others, strip }))
      const text = JSON.stringify(arrived.map(({ run }) => wholeRun(receiver.store, run)))
      return { arrived, found: secrets.filter((secret) => text.includes(secret)) }
    }
    expect((await leaked([])).found).toEqual(secrets)
    expect((await leaked(['hosts'])).found).toEqual(secrets.slice(0, 4))
    const { arrived, found } = await leaked(['paths', 'hosts', 'source'])
    expect(found).toEqual([])
    const measured = receiver.store.open(arrived[0].run)
    expect(measured.part('timeline').strings).toContain('/encoder/Add')
    expect(sliceArgs(measured, 0).stack).toMatch(/^folder\d\/train\.py\(12\): step$/)
    expect((await receiver.call('getCosts', { run: arrived[1].run })).lines.length).toBeGreaterThan(0)
    const report = readFileSync(
      await exported(runs.measured, { others, format: 'html', strip: ['paths', 'hosts', 'source'] }),
      'utf8',
    )
    expect(secrets.filter((secret) => report.includes(secret))).toEqual([])
  })

  test.each([
    ['C:\\Users\\bob\\k.ts and file:///srv/a/b', 'folder1/k.ts and file://folder2/b'],
    ['in /home/bob, at /proj/x/run.py:3', 'in folder1/, at folder2/run.py:3'],
    ['/model/layer.0/MatMul in GB/s, ascend/add.ts', '/model/layer.0/MatMul in GB/s, ascend/add.ts'],
  ])('strips the folders of %s', (text, expected) => expect(pathScrubber([])(text)).toBe(expected))

  test('keeps the name of a chip that starts like a host', () =>
    expect(hostScrubber(['ascend'])('ascend-910b1 on ascend')).toBe('ascend-910b1 on host1'))

  describe('is refused', () => {
    const bytesOf = (run: any) => Buffer.concat([...bundleChunks([run])].map((piece) => Buffer.from(piece)))
    const sound = () => exportedRun(sender.store, runs.builtIn)
    function withPart(changed: string, change: (part: any) => unknown) {
      const run: any = sound()
      const part = structuredClone(run.part(changed))
      change(part)
      return bytesOf({ ...run, part: (name: string) => (name === changed ? part : run.part(name)) })
    }
    function withHeader(header: object) {
      const chunk = compress(Buffer.from(JSON.stringify(header)))
      return Buffer.concat([
        Buffer.from('Pipescope bundle 1\n'),
        Buffer.from(Uint32Array.of(chunk.length).buffer),
        chunk,
        Buffer.alloc(4),
      ])
    }

    test.each([
      [
        'from a newer version',
        () => Buffer.from('Pipescope bundle 2\n'),
        'bundle format 2, from a newer Pipescope',
      ],
      ['if cut short', () => bytesOf(sound()).subarray(0, -9), 'breaks off'],
      ['with a changed byte', () => bytesOf(sound()).fill(7, 200, 202), 'damaged bundle'],
      [
        "if it claims another run's id",
        () => bytesOf({ ...sound(), summary: { ...sound().summary, run: 'r1' } }),
        'summary.run',
      ],
      [
        'with rows that it lacks',
        () => withPart('timeline', (part) => (part.tracks[0].rowCount = 2 ** 40)),
        '"timeline"',
      ],
      [
        'with a slice that waits for itself',
        () => withPart('steps', (part) => (part.enabler[1] = 1)),
        '"steps"',
      ],
      [
        'with a request of the wrong shape',
        () => withPart('request', (part) => (part.kernel = ['ascend/add'])),
        'request.kernel',
      ],
      [
        'with an array that it lacks',
        () =>
          withHeader({ value: null, arrays: [{ path: ['value'], type: 'Float64Array', length: 2 ** 31 }] }),
        'breaks off',
      ],
      [
        'with a path into a prototype',
        () =>
          withHeader({
            value: {},
            arrays: [{ path: ['value', '__proto__', 'x'], type: 'Uint8Array', length: 0 }],
          }),
        'no place',
      ],
    ])('%s', (_, make, message) => expect(readPaths(scratchFile('given', make()))).rejects.toThrow(message))
  })
})

test('a report holds the figures and the comparison, and all text stays text', async () => {
  const page = readFileSync(await exported(runs.builtIn, { format: 'html', others: [runs.measured] }), 'utf8')
  // 1234.5 + 6.54 + 100.001, the rows of the task table.
  for (const text of ['1341.041 µs', ', against ascend/add', '<svg', '&#60;script&#62;'])
    expect(page).toContain(text)
  expect(page).not.toMatch(/<script|<link|<img|\s(src|href)=/)
  await expect(exported(runs.builtIn, { format: 'csv', others: [runs.file] })).rejects.toThrow(
    'holds one run',
  )
})
