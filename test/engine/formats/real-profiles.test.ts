import { readdirSync, readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { sliceArgs } from '@engine/run/slice-args'
import { sliceName } from '@engine/run/timeline'
import { readPaths, slicesOf, taskTexts } from '../../support/import'
import { describeWithShared, sharedPath } from '../../support/shared'

const read = (...path: string[]) => readPaths(sharedPath('profiles', ...path))
const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0)
const OP_FOLDER = 'msprof-op-910b3/OPPROF_20250304172135_UZXJVIHHTTNZFAJD'

describeWithShared('the public captures', () => {
  // The counts are those of the captures' README.
  it.each<[string, object[]]>([
    [
      'torch-npu-level1-910b2',
      [
        { slices: 4384, taskCount: 191, taskUs: 114865.613, chip: 'ascend-910b2', chipInferred: true },
        { slices: 4385, taskCount: 191, taskUs: 109253.559 },
      ],
    ],
    ['torch-npu-level0-910b2', [{ slices: 3379, taskCount: 191, taskUs: 94344.34 }]],
    ['torch-npu-db-910b2', [{ taskCount: 191, rank: 1, chip: 'ascend-910b2' }]],
    ['torch-npu-910a', [{ slices: 0, taskCount: 349, taskUs: 80749.4, chip: 'ascend-910a' }]],
    [
      'torch-npu-4rank-910b4',
      [
        { taskCount: 2463, taskUs: 651464.36, chip: 'ascend-910b4', device: { cores: 20, clockMhz: 1650 } },
        { rank: 1, taskCount: 0 },
        { taskCount: 2587, taskUs: 678097.92 },
        { rank: 3 },
      ],
    ],
    ['msprof-op-910b4', [{ taskCount: 1, chip: 'ascend-910b4', chipInferred: false }]],
    ['msprof-910b3', [{ slices: 251, taskCount: 35, taskUs: 174.32, chip: 'ascend-910b3' }]],
    ['msprof-2023-910a', [{ slices: 1049, chip: 'ascend-910a' }]],
    ['msprof-op-910b3', [{ taskCount: 1, taskUs: 494.24, chip: 'ascend-910b3', chipInferred: false }]],
    ['msprof-op-simulator', [{ slices: 3816, flows: 72 }]],
    ['kineto-a100', [{ slices: 868, flows: 139 }]],
  ])('%s has its counts, needs no repair, and each task has its slice', async (folder, expected) => {
    const runs = await read(folder)
    expect(runs).toMatchObject(expected)
    for (const run of runs) {
      expect(run.repairs).toEqual([])
      if (run.timeline) expect(slicesOf(run)).toHaveLength(run.slices)
      if (run.tasks)
        expect(Array.from(run.tasks.slice, (slice: number) => sliceName(run.timeline, slice))).toEqual(
          taskTexts(run, 'name'),
        )
    }
  })

  it('joins each task to the slice with its stream and task id', async () => {
    const [run] = await read('torch-npu-level1-910b2/rank0_ascend_pt')
    const ids = Array.from(run.tasks.slice, (slice: number) =>
      String(sliceArgs(run.open, slice)!['Task Id'] ?? ''),
    )
    expect(ids).toEqual(taskTexts(run, 'taskId'))
    expect(BigInt(run.capture.originNs) + BigInt(run.tasks.startNs[0])).toBe(1736408883704643212n)
    expect(run.timeline.tracks.find(({ name }: any) => name === 'Stream 2').rowCount).toBe(1)
  })

  it("rebuilds op_summary from the database, under the table's names and units", async () => {
    const [[{ tasks, stepTimes }], [text]] = [
      await read('torch-npu-db-910b2'),
      await read('torch-npu-level1-910b2/rank1_ascend_pt'),
    ]
    expect(sum(tasks.isCommunication)).toBe(4)
    expect(sum(tasks.durNs.filter((_: number, task: number) => !tasks.isCommunication[task]))).toBe(8_915_634)
    expect(stepTimes).toMatchObject([{ step: '50', computeUs: 8915.634 }])
    expect(Object.keys(tasks.numbers)).toEqual(
      expect.arrayContaining(Object.keys(text.tasks.numbers).filter((name) => /^ai/.test(name))),
    )
    expect(tasks.numbers['aiv_time(us)'][0]).toBeCloseTo(tasks.numbers.aiv_total_cycles[0] / 1800 / 32, 3)
  })

  it("splits a step from its tasks as the profiler's own table does", async () => {
    const [{ stepTimes }] = await read(
      'torch-npu-4rank-910b4/rank_0_ascend_pt/ASCEND_PROFILER_OUTPUT/kernel_details.csv',
    )
    const closeTo = (us: number) => expect.closeTo(us, 1)
    expect(stepTimes).toMatchObject([
      { computeUs: closeTo(231290.1), exposedCommunicationUs: closeTo(420174.26), idleUs: closeTo(158558) },
    ])
  })

  it('reads the same communication from JSON and from analysis.db, and finds the ranks of each link', async () => {
    const [first, , third] = await read('torch-npu-4rank-910b4')
    const [stored] = await read('torch-npu-4rank-910b4/rank_0_ascend_pt/ASCEND_PROFILER_OUTPUT/analysis.db')
    const figures = ({ communication: { ops, links } }: any) => [
      ops.map(({ name, waitUs, transfers }: any) => [name, waitUs, transfers]),
      sum(links.map(({ bytes }: any) => bytes)),
    ]
    expect(figures(stored)).toEqual(figures(first))
    expect(first.communication.ops).toHaveLength(15)
    // profiler_metadata.json has ranks 0 and 2 in one pipeline.
    const sends = third.communication.links.filter(
      ({ operator, transport }: any) => operator === 'batchsendrecv' && transport === 'HCCS',
    )
    expect(sends).toMatchObject([{ source: 1, target: 0, sourceRank: 2, targetRank: 0 }])
    expect(Math.abs(third.capture.suggestedOffsetNs)).toBeLessThan(1e6)
  })

  it('gives the same loads and paths from the tables of msprof op and from its .bin', async () => {
    const [[tables], [binary]] = [await read(OP_FOLDER), await read(OP_FOLDER, 'visualize_data.bin')]
    for (const { opProfile } of [tables, binary]) {
      const { pipes, paths } = opProfile.subCores.find(
        ({ block, name }: any) => block === 0 && name === 'vector0',
      )
      expect(opProfile.subCores).toHaveLength(60)
      expect(pipes.mte2.ratio).toBeCloseTo(312.250549 / 386.785004, 4)
      expect(pipes.vector.busyUs).toBeCloseTo(189.314, 2)
      const load = paths.find(({ from, to }: any) => from === 'GM' && to === 'UB')
      expect(load.bytes / 1024).toBeCloseTo(16927.125, 1)
      expect(load.gbPerSecond).toBeCloseTo((16927.125 * 1024) / 386.785004 / 1000, 2)
    }
  })

  it("agrees with speedscope's totals on its well-formed cases, and opens the rest", async () => {
    const folder = 'trace-event-speedscope'
    const expected = JSON.parse(readFileSync(sharedPath('profiles', folder, 'expected.json'), 'utf8'))
    const runs = await read(folder)
    expect(runs).toHaveLength(readdirSync(sharedPath('profiles', folder)).length - 1)
    // speedscope cuts or stretches slices that do not nest, drops ends with another name, and counts recursion once.
    const differs = /invalid-x|mismatched-name|unbalanced|non-top|not-enough|anonymous|multi-thread|hermes/
    for (const { name, timeline } of runs.filter((run) => !differs.test(run.name))) {
      const totals = (pairs: [string, number][]) =>
        Object.fromEntries(
          Array.from(
            Map.groupBy(pairs, ([key]) => key),
            ([key, same]) => [key, sum(same.map(([, us]) => us))],
          ),
        )
      const ours = Array.from(timeline.slices.durNs, (ns: number, slice): [string, number] => [
        sliceName(timeline, slice) || '(unnamed)',
        ns / 1000,
      ])
      const theirs = expected[name].flatMap(({ frames }: any) =>
        frames.map((frame: any) => [frame.name.replace(/ \{.*/, ''), frame.totalWeight]),
      )
      expect(totals(ours), name).toEqual(totals(theirs))
    }
  })
})
