import { expect, it } from 'vitest'
import { compareLinks } from '@engine/tuning/estimate/communication'
import { modelsOf } from '@engine/tuning/estimate/model'
import { operatorOf } from '@engine/tuning/estimate/operator'
import { loadChip } from '@main/catalog/chips'
import { readPaths } from '../../support/import'
import { experimentOf } from '../../support/kernels'
import { describeWithShared, sharedPath } from '../../support/shared'

describeWithShared('the communication of a measured 4-rank run', () => {
  it('is modelled within 15% of its time in transit, for messages over 1 MB', async () => {
    const [{ open: run, tasks }] = await readPaths(
      sharedPath('profiles/torch-npu-4rank-910b4/rank_0_ascend_pt'),
    )
    const chip = loadChip('ascend-910b4')
    const modelled = Array.from(tasks.isCommunication, (isCommunication, task) => {
      const operator = operatorOf(tasks, task)
      const model = isCommunication && modelsOf(chip).find(({ types }) => types.test(operator.type))
      const modelUs = model
        ? experimentOf(model.plan(operator, { chip, source: { run, task } }).request).simulate().timeNs / 1000
        : null
      return { measuredUs: tasks.durNs[task] / 1000, modelUs }
    })
    const large = compareLinks(run, modelled).filter(({ bytes }) => bytes > 1e6)
    expect(large).toHaveLength(7)
    for (const { name, modelUs, transitUs } of large)
      expect(Math.abs(modelUs / transitUs - 1), name).toBeLessThan(0.15)
    expect(large.find(({ name }) => name === 'hcom_allGather__097_6_1').measuredGbPerSecond).toBeCloseTo(
      19.47,
      1,
    )
  })
})
