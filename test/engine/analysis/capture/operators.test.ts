import { beforeAll, describe, expect, test } from 'vitest'
import { callSheet, operatorFacts, operatorSheet, taskDetails } from '@engine/analysis/capture/operators'
import { csvRecords, kernelDetails, openCaptures, recordsOf } from '../../../support/captures'
import { scratchFile } from '../../../support/scratch'
import { describeWithShared, sharedPath } from '../../../support/shared'

describe('operator tables', () => {
  let tasks
  beforeAll(async () => {
    const csv = kernelDetails([
      { name: 'add10', type: 'Add', startUs: 0, us: 10, shape: '8;8', counters: [9, 1000, 0.2, 0.9] },
      { name: 'add9', type: 'Add', startUs: 20, us: 30, shape: '16;16', counters: [27, 3000, 0.6, 0.1] },
      { name: 'add9', type: 'Add', startUs: 60, us: 20, shape: '8;8', counters: [1e7, 1e9, 1, 1] },
      { name: 'mul', type: 'Mul', startUs: 90, us: 15, step: 2, counters: [0, 0, 0, 0] },
      { name: 'hcom_allReduce', startUs: 110, us: 25, step: 2 },
    ])
    tasks = (await openCaptures(scratchFile('kernel_details.csv', csv)))[0].part('tasks')
  })
  const taskNumbers = (filter, sort?) => recordsOf(callSheet(tasks, filter), sort).map(({ task }) => task)

  test('weighs ratios by cycles, and leaves an impossible counter out but not its duration', () => {
    const [add, mul] = recordsOf(operatorSheet(tasks, 'type'))
    expect(add).toMatchObject({
      calls: 3,
      totalUs: 60,
      share: 0.6,
      meanUs: 20,
      minUs: 10,
      maxUs: 30,
      flagged: 1,
    })
    expect(add.aiv_vec_ratio).toBeCloseTo((200 + 1800) / 4000)
    expect(add.aiv_mte2_ratio).toBeCloseTo((900 + 300) / 4000)
    expect(add.busiestPipe).toBe('aiv_vec')
    expect(mul).toMatchObject({ aiv_vec_ratio: null, busiestPipe: null })
    expect(taskNumbers({ flagged: true })).toEqual([2])
    expect(taskDetails(tasks, 2).impossible).toEqual([{ counter: 'aiv_time(us)', value: 1e7 }])
  })

  test('groups by name and by shape, and finds the calls of a row', () => {
    const totals = (by) => recordsOf(operatorSheet(tasks, by)).map(({ totalUs }) => totalUs)
    expect(totals('name')).toEqual([10, 50, 15, 25])
    expect(totals('shape')).toEqual([30, 30, 15, 25])
    expect(taskNumbers({ like: { by: 'shape', task: 0 } })).toEqual([0, 2])
  })

  test('a share is of the kind and step, whatever is searched for', () => {
    const shares = (filter) => recordsOf(operatorSheet(tasks, 'type', filter)).map(({ share }) => share)
    expect(shares({ text: 'MUL' })).toEqual([0.15])
    expect(shares({ kind: 'compute' })).toEqual([0.8, 0.2])
    expect(shares({ step: '2' })).toEqual([15 / 40, 25 / 40])
  })

  test('sorts stably, numbers in names by value, and missing values last', () => {
    expect(taskNumbers({}, { key: 'name', descending: false })).toEqual([1, 2, 0, 4, 3])
    expect(taskNumbers({}, { key: 'aiv_vec_ratio', descending: true })).toEqual([1, 0, 2, 3, 4])
    expect(taskNumbers({}, { key: 'aiv_vec_ratio', descending: false })).toEqual([0, 1, 2, 3, 4])
  })

  test('names an unknown step, column or task', () => {
    expect(() => taskNumbers({ step: '7' })).toThrow('Unknown step "7". Choose from: 1, 2.')
    expect(() => taskNumbers({}, { key: 'speed' })).toThrow('Unknown column "speed"')
    expect(() => taskDetails(tasks, 5)).toThrow('There is no task 5')
  })
})

describeWithShared('operator tables of real captures', () => {
  test.each([
    'msprof-910b3',
    'torch-npu-level1-910b2/rank0_ascend_pt',
    'torch-npu-4rank-910b4/rank_0_ascend_pt',
  ])('by type is the op_statistic of %s', async (name) => {
    const folder = sharedPath('profiles', name)
    const [run] = await openCaptures(folder)
    const rows = recordsOf(operatorSheet(run.part('tasks'), 'type', { kind: 'compute' }))
    const expected = csvRecords(folder, /op_statistic/)
    expect(rows).toHaveLength(expected.length)
    for (const theirs of expected) {
      const ours = rows.find(
        ({ type, coreType }) => type === theirs['OP Type'] && coreType === theirs['Core Type'],
      )
      expect(ours.calls).toBe(Number(theirs.Count))
      expect(ours.totalUs).toBeCloseTo(Number(theirs['Total Time(us)']), 1)
      expect(ours.minUs).toBeCloseTo(Number(theirs['Min Time(us)']), 2)
      expect(ours.maxUs).toBeCloseTo(Number(theirs['Max Time(us)']), 2)
      expect(100 * ours.share).toBeCloseTo(Number(theirs['Ratio(%)']), 2)
    }
  })

  test.each([
    ['torch-npu-level0-910b2', ['types', 'shapes', 'counters']],
    ['torch-npu-910a', []],
  ])('says what %s lacks', async (name, lacks) => {
    const [run] = await openCaptures(sharedPath('profiles', name))
    expect(operatorFacts(run.part('tasks')).lacks).toEqual(lacks)
  })
})
