import { describe, expect, test } from 'vitest'
import { linkTotals } from '@engine/analysis/capture/links'
import { communicationSheet, rankReport } from '@engine/analysis/capture/ranks'
import { stepSplit } from '@engine/analysis/capture/step-split'
import { stepTimesOfTasks } from '@engine/formats/tasks/step-times'
import { csvRecords, jobFolder, kernelDetails, openCaptures, recordsOf } from '../../../support/captures'
import { describeWithShared, sharedPath } from '../../../support/shared'

const jobOf = (file: string, texts: string[]) => openCaptures(jobFolder(file, texts))

/** In each step every rank computes, and then all leave an all-reduce 10 us after the last arrives. */
function computingJob(computeUsByStep: number[][], clocksUs = [0, 0, 0]) {
  const tasksOf = (clockUs: number, rank: number) =>
    computeUsByStep.flatMap((computeUs, step) => {
      const [startUs, us] = [clockUs + 1000 * step, computeUs[rank]]
      return [
        { step, name: 'work', type: 'Add', startUs, us },
        { step, name: 'hcom_allReduce', startUs: startUs + us, us: Math.max(...computeUs) + 10 - us },
      ]
    })
  return jobOf('kernel_details.csv', clocksUs.map(tasksOf).map(kernelDetails))
}

describe('the slow rank', () => {
  test('is the one that the others wait for, whatever the clocks say', async () => {
    const { slowRank, ranks } = rankReport(await computingJob([[100, 300, 120]], [1e6, 0, 9e6]))
    expect(slowRank).toMatchObject({
      rank: 1,
      basis: 'calls',
      delayUs: 190,
      extraComputeUs: 190,
      alsoSlow: [],
    })
    expect(slowRank.calls).toEqual([{ name: 'hcom_allReduce', step: '0', waitUs: 190, waitingRanks: [0, 2] }])
    expect(ranks.map(({ waitedUs }) => waitedUs)).toEqual([200, 0, 180])
    expect(ranks.map(({ originNs, suggestedOffsetNs = 0 }) => originNs + suggestedOffsetNs)).toEqual([
      0, 0, 0,
    ])
  })

  test('is nobody where ranks are even or take turns, but can be in one step', async () => {
    expect(rankReport(await computingJob([[100, 101, 100]])).slowRank).toBeNull()
    const turns = await computingJob([
      [200, 100, 100],
      [100, 200, 100],
      [100, 100, 200],
    ])
    expect(rankReport(turns).slowRank).toBeNull()
    expect(rankReport(turns, '2').slowRank.rank).toBe(2)
    expect(() => rankReport(turns, '9')).toThrow('Unknown step "9"')
  })

  test('is the one with least communication where there are only step tables', async () => {
    const header = 'Step,Computing,Communication(Not Overlapped),Overlapped,Communication,Free,Stage,Bubble\n'
    const rows = ['1,50,40,0,40,10,100,0', '1,50,44,0,44,6,100,0', '1,50,12,0,12,38,100,0']
    const { slowRank } = rankReport(
      await jobOf(
        'step_trace_time.csv',
        rows.map((row) => header + row),
      ),
    )
    expect(slowRank).toMatchObject({
      rank: 2,
      basis: 'steps',
      delayUs: 30,
      extraComputeUs: 0,
      extraIdleUs: 30,
    })
  })

  test('is not looked for where the ranks have nothing to compare', async () => {
    const trace = JSON.stringify([{ ph: 'X', name: 'work', pid: 1, tid: 1, ts: 0, dur: 5 }])
    expect(rankReport(await jobOf('trace_view.json', [trace, trace]))).toMatchObject({
      comparable: false,
      slowRank: null,
    })
  })

  test('a send is matched with its receive', async () => {
    const runs = await jobOf('kernel_details.csv', [
      kernelDetails([{ name: 'hcom_send__7_0_1', startUs: 90, us: 10 }]),
      kernelDetails([{ name: 'hcom_receive__7_0_1', startUs: 0, us: 100 }]),
    ])
    expect(recordsOf(communicationSheet(runs, {}))).toMatchObject([
      { name: 'hcom_send__7_0_1', rank: 0, earlyUs: 0, lastRank: 0 },
      { name: 'hcom_receive__7_0_1', rank: 1, earlyUs: 90, lastRank: 0 },
    ])
  })
})

test('a link that both ends report counts once, and its bandwidth is all bytes over all time', () => {
  const link = {
    step: '1',
    group: 'g',
    source: 0,
    target: 1,
    sourceRank: 0,
    targetRank: 1,
    transport: 'HCCS',
  }
  const reduce = { ...link, operator: 'allreduce', bytes: 9e6, transitUs: 300 }
  const gather = { ...link, operator: 'allgather', bytes: 1e6, transitUs: 200 }
  expect(linkTotals([[reduce, gather], [reduce]])).toMatchObject([{ bytes: 1e7, gbPerSecond: 20 }])
})

describeWithShared('steps and ranks of real captures', () => {
  test.each([
    'torch-npu-level0-910b2/rank0_ascend_pt',
    'torch-npu-level1-910b2/rank0_ascend_pt',
    'torch-npu-level1-910b2/rank1_ascend_pt',
    'torch-npu-4rank-910b4/rank_0_ascend_pt',
    'torch-npu-4rank-910b4/rank_2_ascend_pt',
  ])('the split worked out from the tasks of %s is that of its step table', async (name) => {
    const folder = sharedPath('profiles', name)
    const [run] = await openCaptures(folder)
    const [theirs] = csvRecords(folder, /step_trace_time/)
    const { mean, derived } = stepSplit(stepTimesOfTasks(run.part('tasks'), () => false))
    expect(derived).toBe(true)
    for (const [field, column] of Object.entries({
      computeUs: 'Computing',
      exposedCommunicationUs: 'Communication(Not Overlapped)',
      overlappedUs: 'Overlapped',
      idleUs: 'Free',
      stepUs: 'Stage',
    }))
      expect(Math.abs(mean[field] - Number(theirs[column])), field).toBeLessThan(1)
  })

  test('the first stage of a pipeline waits for the second, which computes longer', async () => {
    const { slowRank, links, missingRanks } = rankReport(
      await openCaptures(sharedPath('profiles/torch-npu-4rank-910b4')),
    )
    expect(slowRank).toMatchObject({ rank: 3, alsoSlow: [2] })
    expect(slowRank.extraComputeUs).toBeCloseTo(401131.7 - (231290.1 + 230903.72) / 2)
    expect(slowRank.calls[0].waitUs).toBeCloseTo(164096.54 - 801.68)
    expect(missingRanks).toEqual([])
    // The reduce-scatter, the all-gather and the 96 bytes in rank 0's communication_matrix.json.
    const link = links.find(({ sourceRank, targetRank }) => sourceRank === 0 && targetRank === 1)
    expect(link.bytes).toBe(751_631_360 + 375_815_680 + 96)
    expect(link.gbPerSecond).toBeCloseTo(1127.447136 / (40.21124 + 19.30228 + 0.00122))
  })

  test('names the ranks that were not imported', async () => {
    const report = rankReport(await openCaptures(sharedPath('profiles/torch-npu-level1-910b2')))
    expect(report.missingRanks).toEqual([2, 3, 4, 5, 6, 7])
  })
})
