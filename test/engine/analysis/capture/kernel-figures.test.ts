import { expect, test } from 'vitest'
import { coreLoad } from '@engine/analysis/capture/core-load'
import { instructionSheet, sourceSheet } from '@engine/analysis/capture/other-sheets'
import { csvRecords, openCaptures, recordsOf } from '../../../support/captures'
import { describeWithShared, sharedPath } from '../../../support/shared'

const total = (rows, column: string) => rows.reduce((sum, row) => sum + Number(row[column]), 0)

describeWithShared('figures of one kernel', () => {
  test('load per core and memory paths are the sums of the tables', async () => {
    const folder = sharedPath('profiles/msprof-op-910b3')
    const profile = (await openCaptures(folder))[0].part('opProfile')
    const [memory, pipes] = [/Memory\.csv/, /PipeUtilization/].map((file) =>
      csvRecords(folder, file).filter(({ sub_block_id }) => sub_block_id.startsWith('vector')),
    )
    const timeUs = total(pipes, 'aiv_time(us)')
    const slowestUs = Math.max(...pipes.map((row) => Number(row['aiv_time(us)'])))
    const vector = coreLoad(profile).kinds.find(({ kind }) => kind === 'vector')
    expect(vector.count).toBe(40)
    expect(vector.imbalance).toBeCloseTo(slowestUs / (timeUs / 40) - 1, 6)
    expect(vector.pipeRatios.mte2).toBeCloseTo(total(pipes, 'aiv_mte2_time(us)') / timeUs, 6)

    const loads = (block?: number) =>
      coreLoad(profile, block).paths.find(({ from, to }) => from + to === 'GMUB')
    const bytes = 1024 * total(memory, 'GM_to_UB_datas(KB)')
    expect(loads().bytes).toBe(bytes)
    expect(loads().gbPerSecond).toBeCloseTo(bytes / timeUs / 1000, 6)
    // The profiler takes 220 GiB/s as this path's peak.
    expect(loads().peakRatio).toBeCloseTo(((bytes / timeUs) * 1e6) / (220 * 2 ** 30), 3)
    expect(loads(0).bytes).toBe(2 * 16927.125 * 1024)
    expect(() => coreLoad(profile, 20)).toThrow('Unknown block "20"')
  })

  test('instructions add up by pipe, on all cores and on one', async () => {
    const folder = sharedPath('profiles/msprof-op-simulator')
    const profile = (await openCaptures(folder))[0].part('instructionProfile')
    for (const core of [undefined, 'core1.veccore0']) {
      const all = csvRecords(folder, new RegExp(`${core ?? ''}_instr_exe`))
      const loads = all.filter(({ pipe }) => pipe === 'MTE2')
      const rows = recordsOf(instructionSheet(profile, { by: 'pipe', core }))
      expect(rows.find(({ pipe }) => pipe === 'MTE2')).toMatchObject({
        calls: total(loads, 'call_count'),
        cycles: total(loads, 'cycles'),
        share: total(loads, 'cycles') / total(all, 'cycles'),
      })
    }
  })
})

describeWithShared("a capture's other tables", () => {
  test('keep their rows, and filter and sort them', async () => {
    const tables = (await openCaptures(sharedPath('profiles/msprof-910b3')))[0].part('tables')
    const byTime = recordsOf(sourceSheet(tables, 'op_statistic'), {
      key: 'Total Time(us)',
      descending: false,
    })
    expect(byTime.map((row) => row['Total Time(us)'])).toEqual([37.82, 136.5])
    expect(recordsOf(sourceSheet(tables, 'op_statistic', 'gelu'))).toMatchObject([{ Count: 15 }])
    expect(() => sourceSheet(tables, 'none')).toThrow('Unknown table "none"')
  })
})
