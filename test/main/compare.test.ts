import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Workbench } from '@main/workbench/workbench'
import { commandLine } from '../support/cli'
import { scratchFile, scratchFolder, scratchStore } from '../support/scratch'

describe('diff', () => {
  const cli = commandLine()
  const capture = (us: number) =>
    scratchFile(
      'kernel_details.csv',
      `Name,Type,Accelerator Core,Start Time(us),Duration(us)\nAdd_1,Add,AI_CORE,0,${us}\nMul_2,Mul,AI_CORE,200,50\n`,
    )
  beforeAll(() => void cli.json('import', capture(50), capture(55), capture(70)))

  test('gives the first run against the baseline at the top, and the rest under "further"', () => {
    expect(cli.json('diff', 'r1', 'r2', 'r3')).toMatchObject({
      baseline: { run: 'r1' },
      deltaUs: 5,
      rows: [
        { name: 'Add', deltaUs: 5 },
        { name: 'Mul', deltaUs: 0 },
      ],
      further: [{ run: 'r3', deltaUs: 20, deltaPercent: 20 }],
    })
  })

  test('--fail-over exits with 1 only for a run that is slower by more than the limit', () => {
    expect(cli.run('diff', 'r3', 'r1', 'r3', '--fail-over', '0').status).toBe(0)
    const { status, stderr, stdout } = cli.run('diff', 'r1', 'r2', 'r3', '--fail-over', '5%')
    expect(status).toBe(1)
    expect(stderr.trim()).toBe('pipescope: r3 is +20.00% against r1, over the limit of 5%.')
    expect(stdout).toContain('The operators take 105 µs instead of 100 µs')
  })

  test('names a run that is missing', () => {
    expect(cli.refusal('diff', 'r1', 'r9')).toContain('"r9"')
  })
})

test('tune gives every point, and stores the best only when asked', () => {
  const cli = commandLine()
  const search = [
    'tune',
    'ascend/add',
    '--set',
    'n=65536',
    '--set',
    'cores=2',
    '--space',
    'tile=512,4096,1048576',
  ]
  expect(cli.json(...search, '--simulate', '0')).toMatchObject({
    tried: 2,
    simulated: 0,
    pruned: 1,
    points: { length: 3 },
  })
  const { best, points } = cli.json(...search, '--save')
  expect(best).toMatchObject({
    params: { n: 65536, cores: 2, tile: 4096 },
    simulatedUs: points[1].simulatedUs,
  })
  expect(cli.json('runs')).toMatchObject([{ run: best.run, simulatedUs: best.simulatedUs }])
})

describe('saving a draft', () => {
  const workbench = new Workbench(scratchStore())
  afterAll(() => workbench.close())
  const draftOf = (text: string, startedFrom: string) => ({
    edit: { text, startedFrom },
    settings: {},
    runs: [],
  })

  test('keeps the line ends, and asks before replacing changes made elsewhere', async () => {
    const path = scratchFile('mine.ts', 'one\r\n')
    const save = (draft, overwrite?) => workbench.call('saveDraft', { kernel: path, path, draft, overwrite })
    await save(draftOf('two\n', 'one\n'))
    expect(readFileSync(path, 'utf8')).toBe('two\r\n')
    writeFileSync(path, 'theirs')
    expect(await save(draftOf('three', 'two\n'))).toMatchObject({ saved: false })
    expect(readFileSync(path, 'utf8')).toBe('theirs')
    await save(draftOf('three', 'two\n'), true)
    expect(readFileSync(path, 'utf8')).toBe('three')
  })

  test('in another folder, its imports still lead to the same files', async () => {
    const folder = scratchFolder()
    const kernel = scratchFile('old/kernel.ts', "import { a } from './parts/a'", folder)
    const path = join(folder, 'copy.ts')
    await workbench.call('saveDraft', { kernel, path, draft: { settings: {}, runs: [] } })
    expect(readFileSync(path, 'utf8')).toBe("import { a } from './old/parts/a'")
  })

  test('a failure names the cause, and the draft outlives its file', async () => {
    const path = join(scratchFolder(), 'gone', 'mine.ts')
    const draft = draftOf('text', '')
    await workbench.call('keepDraft', { kernel: path, draft })
    await expect(workbench.call('saveDraft', { kernel: path, path, draft })).rejects.toThrow(
      /Cannot write.*no such file/,
    )
    expect((await workbench.call('openDraft', { kernel: path })).draft).toEqual(draft)
  })
})
