import { expect, it } from 'vitest'
import { acrossChips } from '@engine/tuning/estimate/across-chips'
import { parseOperator } from '@engine/tuning/estimate/operator'
import { schedule } from '@engine/tuning/estimate/schedule'
import { openCatalog } from '@main/catalog/open-catalog'

const catalog = openCatalog()
const CHIPS = [
  'ascend-910b2',
  'mlu220',
  'mlu270',
  'mlu290',
  'mlu370',
  'bm1880',
  'bm1684x',
  'bm1688',
  'bm1690',
  'sg2380',
]

it.each([
  [{ operator: 'add', n: 1_000_003 }, 'fp16'],
  [{ operator: 'matmul', m: 300, n: 500, k: 700 }, 'int16'],
])('times %j on every chip, the fastest first', (asked, onMlu270) => {
  const { rows } = acrossChips({ dtype: 'fp16', ...asked }, CHIPS, catalog)
  expect(rows.flatMap(({ reason }) => reason ?? [])).toEqual([])
  const times = rows.map(({ simulatedUs }) => simulatedUs)
  expect(times).toEqual(times.toSorted((a, b) => a - b))
  for (const row of rows.filter(({ family }) => family !== 'ascend')) {
    expect(row.simulatedUs).toBeGreaterThan(row.rooflineUs)
    expect(row.trust.scope).toBe('none')
  }
  const dtypes = Object.fromEntries(rows.map(({ chip, dtype }) => [chip, dtype]))
  expect(dtypes).toMatchObject({ mlu270: onMlu270, mlu370: 'fp16', bm1880: 'int8' })
})

it.each([
  ['MatMulV2 bf16[64,8] bf16[32,64] > bf16[8,32]', { m: 8, n: 32, k: 64 }],
  ['BatchMatMul fp16[4,8,64] fp16[4,64,32] > fp16[4,8,32]', { m: 32, n: 32, k: 64 }],
  ['Add fp32[8,32] fp32[] > fp32[8,32]', { n: 256, addend: 'scalar' }],
])('reads the sizes of %s', (text, params) => {
  const [{ request }] = schedule([{ operator: parseOperator(text) }], catalog.chip('bm1690'), 'cold', catalog)
  expect(request.params).toMatchObject(params)
})

it.each(['Add fp32[8,32] fp32[32] > fp32[8,32]', 'Softmax fp32[8,32] > fp32[8,32]'])(
  'has no model of %s',
  (text) => {
    const [{ reason }] = schedule(
      [{ operator: parseOperator(text) }],
      catalog.chip('mlu370'),
      'cold',
      catalog,
    )
    expect(reason).toMatch(/no model|does not cover/)
  },
)

it('gives a chip that has no model a reason, and puts it last', () => {
  const rowsOf = (asked) => acrossChips({ dtype: 'fp16', ...asked }, ['tilecore', 'mlu220'], catalog).rows
  expect(rowsOf({ operator: 'add', n: 4096 })[1]).toMatchObject({
    chip: 'tilecore',
    reason: expect.stringContaining('no model'),
  })
  expect(rowsOf({ operator: 'matmul', m: 100, n: 100, k: 100 }).map(({ reason }) => reason)).toEqual([
    undefined,
    undefined,
  ])
})
