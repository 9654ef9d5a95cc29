import { describe, expect, it } from 'vitest'
import { diagnoseCapture } from '@engine/analysis/roofline/measured/capture'
import { leastWork } from '@engine/analysis/roofline/measured/shapes'
import { rooflineOf } from '@engine/analysis/roofline/roofline'
import { sum } from '@engine/arithmetic'
import { parseOperator } from '@engine/tuning/estimate/operator'
import { loadChip } from '@main/catalog/chips'
import { csvRecords, openCaptures } from '../../support/captures'
import { scratchFile } from '../../support/scratch'
import { describeWithShared, sharedPath } from '../../support/shared'

const named = ({ components }, name: string) => components.find((component) => component.name === name)

describe('the least work of an operator', () => {
  it.each([
    ['MatMulV2 fp16[32,64] fp16[64,128] > fp16[32,128]', 32 * 64 * 128],
    ['MatMulV3 bf16[64,32] bf16[128,64] bf16[128] > bf16[32,128]', 32 * 64 * 128],
    ['BatchMatMul fp16[5,32,64] fp16[64,128] > fp16[5,32,128]', 5 * 32 * 64 * 128],
    ['MatMul fp16[4,2,16,16]FRACTAL_NZ fp16[8,4,16,16]FRACTAL_NZ > fp16[8,2,16,16]FRACTAL_NZ', 32 * 64 * 128],
    // 3x3 from 32 channels to 48, on 2 images that come out as 7x7.
    [
      'Conv2D fp16[2,2,14,14,16]NC1HWC0 fp16[18,3,16,16]FRACTAL_Z > fp16[2,3,7,7,16]NC1HWC0',
      2 * 49 * 9 * 32 * 48,
    ],
  ])('%s', (text, multiplications) => {
    expect(leastWork(parseOperator(text)).product.operations).toBeCloseTo(2 * multiplications)
  })
})

describe('a table of operators', () => {
  const chip = loadChip('ascend-910b2', {
    clockMHz: 1000,
    'links.hbm.bytesPerNs': 1000,
    'paths.GM>UB.bytesPerCycle': 100,
  })
  const HEADER =
    'Name,Type,Accelerator Core,Start Time(us),Duration(us),Block Dim,Input Shapes,Input Data Types,Output Shapes,Output Data Types,aicore_time(us),aic_mac_ratio,aic_mte2_ratio,aiv_time(us),aiv_vec_ratio,aiv_mte2_ratio'
  const ROWS = [
    // 90 MB at 1,000 B/ns take 90 of its 100 us.
    'a,Add,AI_VECTOR_CORE,0,100,48,"15000000;15000000",FLOAT16;FLOAT16,15000000,FLOAT16,0,0,0,100,0.1,0.95',
    // 8 MB take 8 of its 400 us, with its loads always busy.
    'b,Transpose,AI_VECTOR_CORE,100,400,48,2000000,FLOAT16,2000000,FLOAT16,0,0,0,400,0.01,0.9',
    // 2 x 3072^3 operations at 24 x 8,192 a nanosecond take 294.9 of its 320 us.
    'c,MatMulV2,AI_CORE,500,320,24,"3072,3072;3072,3072",FLOAT16;FLOAT16,"3072,3072",FLOAT16,320,0.95,0.7,0,0,0',
    'd,Unique,AI_CPU,900,7,1,8,INT32,8,INT32,N/A,N/A,N/A,N/A,N/A,N/A',
    'e,hcom_allReduce_,HCCL,1000,50,0,N/A,N/A,N/A,N/A,N/A,N/A,N/A,N/A,N/A,N/A',
  ]
  const opened = async () =>
    (await openCaptures(scratchFile('kernel_details.csv', [HEADER, ...ROWS, ''].join('\n'))))[0]

  it('gives each operator a verdict from its ratios and shapes', async () => {
    const run = await opened()
    const [add, transpose, matmul] = [0, 1, 2].map((task) => rooflineOf(run, { chip, task }))
    expect(add).toMatchObject({ verdict: 'mte-bound', component: 'MTE2' })
    expect(named(add, 'hbm').utilisation).toBeCloseTo(0.9)
    expect(transpose.verdict).toBe('inefficient-mte')
    expect(matmul).toMatchObject({ verdict: 'compute-bound', component: 'M' })
    expect(named(matmul, 'M').utilisation).toBeCloseTo(294.912 / 320)
    expect(add.notes.join()).toMatch(/work of V is not recorded/)
    expect(rooflineOf(run, { chip, task: 3 })).toBeUndefined()
    expect(() => rooflineOf(run, { chip, task: 5 })).toThrow(/no task 5/)
  })

  it('splits its time by verdict, and puts the most headroom first', async () => {
    const { byVerdict, operators } = diagnoseCapture((await opened()).part('tasks'), { chip })
    expect(byVerdict.map(({ verdict, totalUs }) => [verdict, totalUs])).toEqual([
      ['inefficient-mte', 400],
      ['compute-bound', 320],
      ['mte-bound', 100],
      ['communication', 50],
      ['unknown', 7],
    ])
    expect(operators.map(({ type, headroomUs }) => [type, Math.round(headroomUs)])).toEqual([
      ['Transpose', 392],
      ['MatMulV2', 25],
      ['Add', 10],
    ])
  })

  it('says that it has no peaks without a chip', async () => {
    expect(rooflineOf(await opened(), { task: 1 }).notes.join()).toMatch(/which chip/)
  })
})

describeWithShared('the roofline of real captures', () => {
  it('of msprof op follows its tables', async () => {
    const folder = sharedPath('profiles', 'msprof-op-910b3')
    const [run] = await openCaptures(folder)
    const roofline = rooflineOf(run, { chip: loadChip('ascend-910b3') })
    const mean = (table: RegExp, column: string) => {
      const rows = csvRecords(folder, table).filter((row) => row.sub_block_id.startsWith('vector'))
      return sum(rows.map((row) => Number(row[column]))) / rows.length
    }
    expect(named(roofline, 'vector MTE2').timeRatio).toBeCloseTo(
      mean(/PipeUtil/, 'aiv_mte2_time(us)') / 494.24,
    )
    expect(named(roofline, 'vector MTE2').amount / 1024).toBeCloseTo(
      mean(/Memory\.csv/, 'GM_to_UB_datas(KB)'),
    )
    // 64 FP32 operations a cycle, at 1,800 cycles a microsecond.
    expect(named(roofline, 'vector V').utilisation).toBeCloseTo(
      mean(/Arithmetic/, 'aiv_vec_fops') / 64 / 1800 / 494.24,
      4,
    )
    expect(roofline.notes.join()).toMatch(/uneven work/)
  })

  it.each([
    ['torch-npu-910a', 80749.4, /counts neither/],
    ['torch-npu-level0-910b2', 94344.34, /no pipe times/],
  ])('of %s covers all of its task time', async (folder, taskUs, lack) => {
    const [run] = await openCaptures(sharedPath('profiles', folder))
    const { byVerdict, notes } = diagnoseCapture(run.part('tasks'), {
      chip: run.summary.chip && loadChip(run.summary.chip),
    })
    expect(sum(byVerdict.map(({ totalUs }) => totalUs))).toBeCloseTo(taskUs, 1)
    expect(notes.join()).toMatch(lack)
  })
})
