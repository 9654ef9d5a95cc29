import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, describe, expect, it } from 'vitest'
import { commandLine } from '../support/cli'
import { SMALL_CAPTURE } from '../support/operator-capture'
import { scratchFile, scratchFolder } from '../support/scratch'
import { describeWithShared, sharedPath } from '../support/shared'

const cli = commandLine()

describe('validate', () => {
  it('keeps every study within its limits', () => {
    const { status, stdout, stderr } = cli.run('validate', '--json')
    expect(status, stderr).toBe(0)
    expect(JSON.parse(stdout).studies.map(({ id }) => id)).toContain('add-ladder')
  }, 900_000)

  it('fails on a study that is over its limit', () => {
    const request = { kernel: 'ascend/benchmarks/empty', chip: 'ascend-910b2' }
    const study = {
      title: 'Mine',
      credit: 'me',
      limits: { worst: 10 },
      request,
      rows: [{ measuredUs: 1.04, fitted: false }],
    }
    const { status, stderr } = cli.run('validate', scratchFile('mine.json', JSON.stringify(study)))
    expect(status).toBe(1)
    expect(stderr).toContain('the worst error is 50.0%')
  })
})

describe('estimate', () => {
  const imported = (text: string) => cli.json('import', scratchFile('kernel_details.csv', text)).runs[0].run
  let run: string
  beforeAll(() => void (run = imported(SMALL_CAPTURE)))

  it('is blind to measured times', () => {
    const [plain, slowed] = [run, imported(SMALL_CAPTURE.replaceAll('.5,', '00.5,'))].map(
      (id) => cli.json('estimate', id, '--chip', 'ascend-910b3').tasks,
    )
    expect(plain.map(({ modelUs }) => modelUs === null)).toEqual([false, false, true])
    expect(slowed[0].measuredUs).toBeGreaterThan(plain[0].measuredUs)
    expect(slowed.map(({ modelUs }) => modelUs)).toEqual(plain.map(({ modelUs }) => modelUs))
  })

  it('opens a row as a run of the same time', () => {
    const { tasks } = cli.json('estimate', run, '--chip', 'ascend-910b3')
    expect(cli.json('estimate', run, '--chip', 'ascend-910b3', '--open', '1').simulatedUs).toBe(
      tasks[1].modelUs,
    )
    expect(cli.refusal('estimate', run, '--chip', 'ascend-910b3', '--open', '2')).toContain('no model')
  })
})

describeWithShared('estimate of the Qwen capture', () => {
  it('covers its compute time, and comes within 10% of it', () => {
    const [{ run }] = cli.json('import', sharedPath('profiles/torch-npu-4rank-910b4/rank_0_ascend_pt')).runs
    const { compute } = cli.json('estimate', run, '--chip', 'ascend-910b4')
    expect(compute.coveredUs / compute.measuredUs).toBeGreaterThan(0.85)
    expect(Math.abs(compute.modelUs / compute.coveredUs - 1)).toBeLessThan(0.1)
  }, 600_000)
})

describe('calibrate', () => {
  it('finds the bandwidth of a slower board from its timings', () => {
    // Two FP16 inputs at 600 GB/s, on top of a launch of about a microsecond.
    const lines = [8, 10, 12, 14, 16, 18].map(
      (millions) => `ascend/add,n=${millions}e6,${(4 * millions) / 600e-3 + 1}`,
    )
    const timings = scratchFile('timings.csv', ['kernel,params,time_us', ...lines].join('\n'))
    const out = join(scratchFolder(), 'board.json')
    const { heldOut } = cli.json(
      'calibrate',
      timings,
      '--chip',
      'ascend-910b2',
      '--fit',
      'links.hbm.bytesPerNs',
      '--out',
      out,
    )
    expect(heldOut.before.median).toBeGreaterThan(40)
    expect(heldOut.after).toMatchObject({ rows: 2, worst: expect.toSatisfy((percent) => percent < 3) })
    expect(JSON.parse(readFileSync(out, 'utf8')).links.hbm.bytesPerNs).toEqual({
      value: expect.toSatisfy((value) => Math.abs(value / 600 - 1) < 0.05),
      fitted: 'timings.csv',
    })
    expect(cli.json('profile', 'ascend/add', '--chip', out, '--set', 'n=4096').trust.label).toMatch(
      /^not validated/,
    )
    expect(cli.refusal('calibrate', timings, '--chip', 'ascend-910b2', '--out', out)).toContain(
      'exists already',
    )
  })

  it.each([
    ['kernel,us\nascend/add,1', 'no column time_us'],
    ['kernel,time_us\nascend/add,1\nascend/add,fast', 'bad.csv:3: The time must be a number'],
    ['op_type,time_us\nSort,1', 'None of the rows'],
  ])('refuses %j', (text, message) => {
    const out = join(scratchFolder(), 'chip.json')
    expect(
      cli.refusal('calibrate', scratchFile('bad.csv', text), '--chip', 'ascend-910b2', '--out', out),
    ).toContain(message)
    expect(existsSync(out)).toBe(false)
  })
})
