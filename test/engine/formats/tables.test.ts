import Papa from 'papaparse'
import { describe, expect, it } from 'vitest'
import { tableRows } from '@engine/run/source-tables'
import { sliceName } from '@engine/run/timeline'
import { xlsxOf } from '../../support/archives'
import { KERNEL_DETAILS, readContent, readFiles, repairsOf, slice, taskTexts } from '../../support/import'

const ROWS = Papa.parse<string[]>(KERNEL_DETAILS.trimEnd()).data
const rewritten = (change: (cell: string) => string, delimiter = ',') =>
  Papa.unparse(
    ROWS.map((row) => row.map(change)),
    { delimiter },
  )
const withStarts = (write: (us: number) => string) =>
  rewritten((cell) => (cell.endsWith('\t') ? write(Number(cell)) : cell))
const german = (cell: string) => (/^\d+\.\d+$/.test(cell) ? Number(cell).toLocaleString('de') : cell)
const [beforeChinese, afterChinese] = KERNEL_DETAILS.split('矩阵乘').map((text) => Buffer.from(text))

describe('a task table', () => {
  it.each<[string, () => any]>([
    ['as written', () => KERNEL_DETAILS],
    ['with a BOM and CRLF', () => `\ufeff${rewritten(String)}`],
    ['in GB18030', () => Buffer.concat([beforeChinese, Buffer.from('bed8d5f3b3cb', 'hex'), afterChinese])],
    ['as UTF-16 text with tabs', () => Buffer.from(`\ufeff${rewritten(String, '\t')}`, 'utf16le')],
    ['in big-endian UTF-16 with no mark', () => Buffer.from(KERNEL_DETAILS, 'utf16le').swap16()],
    ['with semicolons and decimal commas', () => rewritten((cell) => cell.replace(/^(\d+)\./, '$1,'), ';')],
    ['with grouped decimal commas, the starts left as text', () => rewritten(german, ';')],
    ['with its header in capitals', () => KERNEL_DETAILS.replace(/.*/, (header) => header.toUpperCase())],
    [
      'under a title, with blank rows',
      () => `sep=,\nRun 7,,\n,,,\n${KERNEL_DETAILS.replaceAll('\n', '\n,,\n\n')}`,
    ],
    ['with its columns reversed', () => Papa.unparse(ROWS.map((row) => row.toReversed()))],
    [
      "with op_summary's titles",
      () =>
        KERNEL_DETAILS.replace(
          'Name,Type,Accelerator Core,Start Time(us),Duration(us),Wait Time(us),Block Dim',
          'Op Name,OP Type,Task Type,Task Start Time(us),Task Duration(us),Task Wait Time(us),Block Num',
        ),
    ],
    ['as xlsx', () => xlsxOf([['Run 7'], [], ...ROWS])],
  ])('reads the same %s', async (_, content) => {
    const run = await readContent(await content())
    expect(run).toMatchObject({ taskCount: 3, taskUs: 1341.041, slices: 0, repairs: [] })
    expect(run.capture.originNs).toBe('1750000000000001930')
    expect([...run.tasks.startNs]).toEqual([0, 1_241_121, 1_243_077])
    expect([...run.tasks.isCommunication]).toEqual([0, 0, 1])
    expect(taskTexts(run, 'name')[0]).toBe('矩阵乘')
    expect(taskTexts(run, 'inputShapes')).toEqual(['32,1024;1024,512', '32,512;;512', ''])
    expect([...run.tasks.numbers.aiv_vec_ratio]).toEqual([0, 0.25, NaN])
    expect([...run.tasks.numbers['Block Dim']]).toEqual([24, 48, 0])
    expect(Array.from(run.tasks.slice, (at: number) => sliceName(run.timeline, at))).toEqual(
      taskTexts(run, 'name'),
    )
  })

  it.each<[string, () => any]>([
    ['an exponent', () => withStarts((us) => us.toExponential(5).toUpperCase())],
    ['15 digits', () => withStarts((us) => String(Math.floor(us / 10) * 10))],
    ['numbers in xlsx', () => xlsxOf(ROWS.map((row) => row.map((cell) => cell.trim())))],
  ])('says so when its starts became %s', async (_, content) => {
    const run = await readContent(await content())
    expect(repairsOf(run)).toEqual({ 'timestamp-digits-lost': 3 })
    expect(run.warnings[0]).toMatch(/lost digits/)
    expect(run.taskUs).toBe(1341.041)
  })

  it('gets lost starts back from the trace, and tells tasks of one name apart', async () => {
    const header = 'Name,Stream ID,Start Time(us),Duration(us)\n'
    const [run] = await readFiles({
      'kernel_details.csv': `${header}Add,2,1.75E+15,2\nAdd,3,1.75E+15,2\nAdd,2,1.75E+15,2\n`,
      'trace_view.json': JSON.stringify(
        [3, 2, 2].map((tid, index) => slice('Add', `17500000000001${index}1.001`, 2, { tid })),
      ),
    })
    expect([...run.tasks.startNs]).toEqual([10_000, 0, 20_000])
  })

  it('reads 53,741 as a decimal among semicolons, though the starts kept their points', async () => {
    const run = await readContent('Name;Start Time(us);Duration(us)\nAdd;1750000000000001.930\t;53,741\n')
    expect([run.taskUs, run.capture.originNs]).toEqual([53.741, '1750000000000001930'])
  })

  it('drops a last row that breaks off', async () => {
    const run = await readContent(KERNEL_DETAILS.slice(0, KERNEL_DETAILS.indexOf('100.001') + 2))
    expect([run.taskCount, repairsOf(run)]).toEqual([2, { 'damaged-row': 1 }])
  })

  it('is read whole where rows straddle its chunks', async () => {
    const name = '矩\r\n阵,乘'.repeat(100)
    const run = await readContent(
      `Name,Start Time(us),Duration(us)\r\n${`"${name}",1,0.001\r\n`.repeat(3000)}`,
    )
    expect(run).toMatchObject({ taskCount: 3000, taskUs: 3, repairs: [] })
    expect(new Set(taskTexts(run, 'name')).size).toBe(1)
  })

  it('sets an impossible counter aside, with those worked out from it', async () => {
    const run = await readContent(KERNEL_DETAILS.replace(',5.0,', ',3270000.0,'))
    expect(run.tasks.impossible).toEqual([{ task: 1, counter: 'aiv_time(us)', value: 3_270_000 }])
    expect([run.tasks.numbers['aiv_time(us)'][1], run.tasks.numbers.aiv_vec_ratio[1]]).toEqual([NaN, NaN])
    expect([run.taskUs, repairsOf(run)]).toEqual([1341.041, { 'impossible-counter': 1 }])
  })

  it('splits its step by busy time, not summed time', async () => {
    const [step] = (await readContent(KERNEL_DETAILS)).stepTimes
    expect(step).toMatchObject({ step: '7', derived: true, computeUs: 1241.04 })
    expect([step.overlappedUs, step.exposedCommunicationUs, step.idleUs]).toEqual(
      [4.584, 95.417, 6.621].map((us) => expect.closeTo(us, 6)),
    )
  })
})

describe('the chip', () => {
  /** One cube task of 100 us with a block on each core, by the profiler's formulas. */
  const table = (prefix: string, cores: number, mhz: number) =>
    `Name,Accelerator Core,Start Time(us),Duration(us),Block Dim,aicore_time(us),${prefix}total_cycles,cube_utilization(%)${prefix && ',aiv_total_cycles'}\n` +
    `k,AI_CORE,0,100,${cores},80,${80 * mhz * cores},80,0\n`

  it.each([
    ['aic_', 24, 1850, 'ascend-910b1'],
    ['aic_', 24, 1800, 'ascend-910b2'],
    ['aic_', 20, 1800, 'ascend-910b3'],
    ['aic_', 20, 1500, 'ascend-910b4'],
    ['aic_', 32, 1650, 'ascend-950'],
    ['', 32, 1000, 'ascend-910a'],
    ['', 8, 1060, 'ascend-310p3'],
    ['', 2, 680, 'ascend-310'],
  ])('with %scounters, %i cores and %i MHz is inferred as %s', async (prefix, cores, clockMhz, chip) => {
    expect(await readContent(table(prefix, cores, clockMhz))).toMatchObject({
      chip,
      chipInferred: true,
      device: { cores, clockMhz },
    })
  })

  it('is left open when no known chip fits', async () => {
    const run = await readContent(table('aic_', 17, 1234))
    expect([run.chip, run.device]).toEqual([undefined, { cores: 17, clockMhz: 1234 }])
  })

  it("gives the 310B's counters the usual names", async () => {
    const run = await readContent(
      'Op Name,Task Start Time(us),Task Duration(us),mac_exe_ratio,fixpipe_exe_ratio\nk,0,1,0.5,0.1\n',
    )
    expect([run.chip, Object.keys(run.tasks.numbers)]).toEqual([
      'ascend-310b',
      ['mac_ratio', 'fixpipe_ratio'],
    ])
  })
})

describe('other vendors and tables', () => {
  it("does not take Cambricon's kernel_details.csv for Ascend's", async () => {
    const [run] = await readFiles({
      'cambricon_output/kernel_details.csv':
        'Thread Id,Correlation Id,Kernel Name,Operator,Start Time,Duration(us),External Id,Device Id,Stream Id,Context Id,Kernel Type,Dims,total_cycles\n' +
        '9,31,MLUUnion1KernelAdd,aten::add,1750000000000001.930,4.25,5,0,1,1,UNION1,"[4, 8, 1]",900\n',
    })
    expect(run.capture.files).toMatchObject([{ kind: 'mlu_kernel_details', used: true }])
    expect([run.chip, run.taskUs, ...taskTexts(run, 'type'), ...taskTexts(run, 'coreType')]).toEqual([
      undefined,
      4.25,
      'aten::add',
      'UNION1',
    ])
  })

  it.each([
    ['op', '2,3'],
    ['kernel', [2, 3]],
  ])("joins MindSpore's two tables by full_%s_name", async (word, shape) => {
    const tensor = { format: 'NCHW', data_type: 'NUMBER_TYPE_FLOAT16', shape }
    const [run] = await readFiles({
      'aicore_intermediate_0_detail.csv': `full_${word}_name,execution_time\nDefault/Relu-op1,0.0125\nDefault/Cast-op2,1\n`,
      'framework_raw_0.csv': Papa.unparse([
        ['task_id', 'stream_id', 'block_dim', `full_${word}_name`, `${word}_type`, 'op_info'],
        [
          3,
          1,
          32,
          'Default/Relu-op1',
          'ReLU',
          JSON.stringify({ input_0: tensor, input_1: tensor, output_0: tensor }),
        ],
      ]),
    })
    expect([run.taskUs, run.durationUs]).toEqual([1012.5, 1012.5])
    expect(['type', 'inputShapes', 'outputDtypes'].map((column) => taskTexts(run, column))).toEqual([
      ['ReLU', 'Cast'],
      ['2,3;2,3', ''],
      ['FLOAT16', ''],
    ])
  })

  it('leaves control tasks out of task_time, and keeps the table with its timestamps whole', async () => {
    const run = await readContent(
      'kernel_name,kernel_type,task_time(us),task_start(us)\nN/A,PROFILING_ENABLE,0.02,1750000000000001.001\t\nGelu,KERNEL_AIVEC,2.7,1750000000000002.002\t\n',
    )
    expect([run.taskCount, run.taskUs]).toEqual([1, 2.7])
    expect([...tableRows(run.tables[0])][0]).toEqual([null, 'PROFILING_ENABLE', 0.02, '1750000000000001.001'])
  })

  it("reads the simulator's decimal addresses", async () => {
    const [run] = await readFiles({
      'simulator/core0.veccore1/a.csv':
        'instr,addr,pipe,call_count,cycles,running_time(us),detail\nVADD,4096,VECTOR,2,30,0.01,"a:1,b:2"\n',
      'simulator/core0.veccore1/b.csv': 'code,call_count,cycles,running_time(us)\nadd.cpp:12,2,30,0.01\n',
    })
    expect(run.instructionProfile).toMatchObject({
      instructions: [
        { core: 'core0.veccore1', name: 'VADD', address: '0x1000', cycles: 30, detail: 'a:1,b:2' },
      ],
      lines: [{ place: 'add.cpp:12', calls: 2 }],
    })
  })

  it("divides a vector kernel's rates by the core's own time", async () => {
    const [run] = await readFiles({
      'OpBasicInfo.csv':
        'Op Name,Op Type,Task Duration(us),Block Dim,Pid,Rated Freq,\nadd,vector,20,1,5,1800,\n',
      'MemoryUB.csv':
        'block_id,sub_block_id,aic_time(us),aiv_time(us),aiv_ub_read_bw_vector(GB/s),\n0,vector0,NA,10,100,\n',
    })
    expect(run.opProfile.subCores[0].paths).toEqual([
      { from: 'UB', to: 'Vector', bytes: 1_073_742, gbPerSecond: expect.closeTo(107.374, 3) },
    ])
  })
})
