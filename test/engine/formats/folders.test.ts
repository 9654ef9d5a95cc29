import Sqlite from 'better-sqlite3'
import { readdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { tarOf, xlsxOf, zipOf } from '../../support/archives'
import {
  folderWith,
  KERNEL_DETAILS,
  readContent,
  readFiles,
  readPaths,
  repairsOf,
  slice,
  slicesOf,
  taskTexts,
} from '../../support/import'
import { scratchFile } from '../../support/scratch'

const trace = (...names: string[]) => JSON.stringify(names.map((name, ts) => slice(name, ts, 1)))
const namesOf = (run: any) => slicesOf(run).map(({ name }) => name)
const deviceInfo = JSON.stringify({
  DeviceInfo: [{ ai_core_num: 20, aic_frequency: '1800' }],
  platform_version: '5',
  rank_id: -1,
})
const rankFolder = (folder: string, rank: number, table = KERNEL_DETAILS) => ({
  [`${folder}/ASCEND_PROFILER_OUTPUT/kernel_details.csv`]: table,
  [`${folder}/profiler_info.json`]: JSON.stringify({ config: { common_config: {} }, rank_id: String(rank) }),
})
const RANKS = { ...rankFolder('job/a', 10), ...rankFolder('job/b', 2) }

describe('msprof folders', () => {
  it('joins the slices of the newest export', async () => {
    const [header, ...rows] = KERNEL_DETAILS.split('\n')
    const out = 'PROF_1/mindstudio_profiler_output'
    const [run, ...others] = await readFiles({
      [`${out}/msprof_slice_0_20260101000000.json`]: trace('old'),
      [`${out}/msprof_slice_0_20260102000000.json`]: trace('a'),
      [`${out}/msprof_slice_1_20260102000001.json`]: trace('b'),
      [`${out}/step_trace_20260102000001.json`]: trace('part', 'of', 'the', 'whole'),
      [`${out}/op_summary_slice_0_20260102000001.csv`]: `${header}\n${rows[0]}\n`,
      [`${out}/op_summary_slice_1_20260102000002.csv`]: `${header}\n${rows[1]}\n`,
      [`${out}/hbm_20260102000002.csv`]: 'Metric,Read(MB/s)\nAverage,3.5\n',
    })
    expect([others, run.name, namesOf(run), run.taskCount]).toEqual([[], 'PROF_1', ['a', 'b'], 2])
    expect(run.tables).toMatchObject([{ name: 'hbm', rowCount: 1 }])
    expect(run.warnings[0]).toMatch(/Not used: msprof_slice_0_20260101000000.json/)
  })

  it('makes a rank of each device of the old layout', async () => {
    const runs = await readFiles({
      'PROF_1/host/timeline/msprof.json': trace('host'),
      'PROF_1/device_0/timeline/msprof_0_1_1.json': trace('first'),
      'PROF_1/device_0/timeline/msprof_0_1_2.json': trace('second'),
      'PROF_1/device_1/timeline/msprof_1_1_1.json': trace('other'),
      'PROF_1/device_1/info.json.1': deviceInfo,
    })
    expect(runs.map((run) => [run.rank, run.chip, ...namesOf(run)])).toEqual([
      [0, undefined, 'first', 'second'],
      [1, 'ascend-910b3', 'other'],
    ])
  })

  it('names the missing step of a folder that was never exported', async () => {
    const raw = {
      'PROF_1/device_0/info.json.0': deviceInfo,
      'PROF_1/device_0/data/ffts.slice_0': '\0\x01',
      'PROF_1/host/sqlite/a.db': '',
    }
    await expect(readFiles(raw)).rejects.toThrow(
      /PROF_1 was collected but never exported.*msprof --export=on/,
    )
    await expect(readFiles({ 'h_ascend_pt/FRAMEWORK/torch.op_range': '\0' })).rejects.toThrow(
      /profiler\.analyse/,
    )
  })

  it("takes a framework's export over msprof's own inside it", async () => {
    const runs = await readFiles({
      ...rankFolder('h_ascend_pt', 0),
      'h_ascend_pt/PROF_1/mindstudio_profiler_output/op_summary.csv': KERNEL_DETAILS,
      'h_ascend_pt/PROF_1/host/data/x': '\0',
    })
    expect(runs).toMatchObject([
      { taskCount: 3, warnings: [expect.stringMatching(/Used: kernel_details.csv/)] },
    ])
  })
})

describe('several captures', () => {
  it('come in rank order, in a group of their own each time', async () => {
    const [first, again] = [await readFiles(RANKS), await readFiles(RANKS)]
    expect(first).toMatchObject([
      { name: 'b', rank: 2, group: expect.stringMatching(/^job/) },
      { rank: 10, group: first[0].group },
    ])
    expect(again[0].group).not.toBe(first[0].group)
  })

  it('take their ranks from the names of their folders', async () => {
    const runs = await readFiles({
      'job/rank_1/kernel_details.csv': KERNEL_DETAILS,
      'job/rank_0/kernel_details.csv': KERNEL_DETAILS,
    })
    expect(runs).toMatchObject([
      { name: 'rank_0', rank: 0, group: expect.stringMatching(/^job/) },
      { rank: 1 },
    ])
  })

  it('stay apart in a plain folder', async () => {
    const runs = await readFiles({
      'dump/rank1.json': trace('b'),
      'dump/rank0.json': trace('a'),
      'dump/notes.txt': 'hello',
    })
    expect(runs.map((run) => [run.rank, ...namesOf(run)])).toEqual([
      [0, 'a'],
      [1, 'b'],
    ])
    expect(
      await readFiles({
        'op_summary_20260101000000.csv': KERNEL_DETAILS,
        'op_summary_20260102000000.csv': KERNEL_DETAILS,
      }),
    ).toHaveLength(2)
  })

  it('are offered an offset where their clocks differ', async () => {
    const [first, late] = await readFiles({
      ...rankFolder('a', 0),
      ...rankFolder('b', 1, KERNEL_DETAILS.replaceAll('1750000000', '1750000003')),
    })
    expect([first.warnings, late.capture.suggestedOffsetNs]).toEqual([[], -3e9])
    expect(late.warnings).toEqual([expect.stringMatching(/offset of -3000000 us/)])
  })

  it('are all refused if one path holds none', async () => {
    await expect(readPaths(folderWith(RANKS), scratchFile('notes.txt', 'hello'))).rejects.toThrow(
      /notes.txt is not a profile/,
    )
  })

  it('survive a link that loops and a damaged side file', async () => {
    const folder = folderWith({
      ...rankFolder('a', 0),
      'a/ASCEND_PROFILER_OUTPUT/communication.json': '{"step":{"Communication Time Info":',
    })
    symlinkSync(folder, join(folder, 'a', 'loop'))
    expect(await readPaths(folder)).toMatchObject([
      { taskCount: 3, warnings: [expect.stringMatching(/communication.json is not whole JSON/)] },
    ])
  })
})

describe('a database', () => {
  /** Schema 1.2.0, in the journal mode that makes SQLite write beside a file that it only reads. */
  function writeDatabase(folder: string) {
    const database = new Sqlite(join(folder, 'msprof_20260101000000.db'))
    database.exec(`PRAGMA journal_mode = WAL;
      CREATE TABLE STRING_IDS (id, value);
      INSERT INTO STRING_IDS VALUES (1, 'x''); DROP TABLE TASK; --'), (2, 'AI_CORE'), (3, '"4,8"'), (4, 'aic_total_time'), (5, 'EVENT_RECORD'), (6, 'launch');
      CREATE TABLE TASK (depth, startNs, endNs, deviceId, connectionId, globalTaskId, taskType, streamId, taskId);
      INSERT INTO TASK VALUES (0, 1750000000000001931, 1750000000000003932, 0, 9, 1, 2, 46, 23), (0, 1750000000000005000, 1750000000000005020, 0, -1, 2, 5, 46, 24);
      CREATE TABLE COMPUTE_TASK_INFO (name, globalTaskId, blockNum, taskType, inputShapes);
      INSERT INTO COMPUTE_TASK_INFO VALUES (1, 1, 16, 2, 3);
      CREATE TABLE TASK_PMU_INFO (globalTaskId, name, value);
      INSERT INTO TASK_PMU_INFO VALUES (1, 4, 1500.5);
      CREATE TABLE CANN_API (startNs, endNs, globalTid, connectionId, name);
      INSERT INTO CANN_API VALUES ('1750000000000000001', '1750000000000000901', 7, 9, 6);`)
    database.close()
    return folder
  }

  it('gives tasks, counters, lanes and arrows, and nothing is written beside it', async () => {
    const folder = writeDatabase(folderWith({}))
    const [run] = await readPaths(folder)
    expect(run).toMatchObject({ slices: 3, flows: 1, taskCount: 1, taskUs: 2.001 })
    expect([...taskTexts(run, 'name'), ...taskTexts(run, 'inputShapes')]).toEqual([
      "x'); DROP TABLE TASK; --",
      '4,8',
    ])
    expect([
      run.tasks.startNs[0],
      run.tasks.numbers['Block Dim'][0],
      run.tasks.numbers['aicore_time(us)'][0],
    ]).toEqual([1930, 16, 1.5005])
    expect(readdirSync(folder)).toEqual(['msprof_20260101000000.db'])
  })

  it('yields to text, and the run says which was used', async () => {
    const [run] = await readPaths(
      writeDatabase(
        folderWith({
          'mindstudio_profiler_output/op_summary.csv': KERNEL_DETAILS,
          'mindstudio_profiler_output/msprof.json': trace('a'),
        }),
      ),
    )
    expect(run.warnings[0]).toMatch(/Used: msprof.json, op_summary.csv. The database was not used/)
    expect(run.capture.files).toContainEqual({
      path: 'msprof_20260101000000.db',
      kind: 'database',
      used: false,
    })
  })

  it('is refused with the cause when damaged', async () => {
    await expect(readContent(`SQLite format 3\0${'x'.repeat(5000)}`)).rejects.toThrow(/damaged database/)
  })
})

describe('archives', () => {
  it.each<[string, () => Promise<Buffer>]>([
    ['zip', () => zipOf(RANKS)],
    ['tar.gz', async () => gzipSync(await tarOf(RANKS))],
    ['zip of tar.gz', async () => zipOf({ 'job.tgz': gzipSync(await tarOf(RANKS)) })],
  ])('a %s of ranks reads as the folder does', async (_, content) => {
    expect(await readPaths(scratchFile('unnamed', await content()))).toMatchObject([
      { rank: 2, taskUs: 1341.041 },
      { rank: 10 },
    ])
  })

  it('write nothing under the names of their entries', async () => {
    const outside = folderWith({})
    const tar = await tarOf(
      {
        [`../../../../..${outside}/a.json`]: trace('a'),
        [`${outside}/b.json`]: trace('b'),
        'link/c.json': trace('c'),
      },
      { link: outside },
    )
    expect((await readPaths(scratchFile('t.tar', tar))).flatMap(namesOf).sort()).toEqual(['a', 'b', 'c'])
    expect(readdirSync(outside)).toEqual([])
  })

  it('give what is whole when they break off', async () => {
    const names = Array.from({ length: 3000 }, (_, index) => `op${index}`)
    for (const content of [Buffer.from(trace(...names)), await tarOf({ 'a.json': trace(...names) })]) {
      const packed = gzipSync(content)
      const run = await readContent(packed.subarray(0, packed.length >> 1))
      expect(run.slices).toBeGreaterThan(1000)
      expect([namesOf(run), repairsOf(run)]).toEqual([names.slice(0, run.slices), { 'cut-short': 1 }])
    }
    await expect(readContent((await zipOf(RANKS)).subarray(0, 300))).rejects.toThrow(/Cannot unpack/)
  })

  it('are refused past a limit', async () => {
    await expect(
      readContent([1, 2, 3, 4, 5].reduce((content) => gzipSync(content), Buffer.from(trace('a')))),
    ).rejects.toThrow(/nesting of archives/)
    const farCell = '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    await expect(readContent(await xlsxOf([['Name']], farCell))).rejects.toThrow(/100000000 cells/)
    const member = gzipSync(Buffer.alloc(8 << 20))
    await expect(readContent(Buffer.concat(Array(1000).fill(member)))).rejects.toThrow(
      /500 times its own size/,
    )
    const zip = await zipOf({ 'a.json': trace('a') })
    const declaredSizeAt = zip.lastIndexOf('PK\x01\x02') + 24
    zip.writeUInt32LE(4e9, declaredSizeAt)
    await expect(readContent(zip)).rejects.toThrow(/500 times its own size/)
  })
})
