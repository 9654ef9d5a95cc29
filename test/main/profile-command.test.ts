import { describe, expect, it } from 'vitest'
import { commandLine } from '../support/cli'
import { ascendSource } from '../support/kernels'
import { scratchFile } from '../support/scratch'

const smallAdd = ['profile', 'ascend/add', '--set', 'n=1000000']

describe('pipescope profile', () => {
  it('stores a run whose gap adds up, and repeats it exactly', () => {
    const cli = commandLine()
    const [first, second] = [cli.json(...smallAdd), cli.json(...smallAdd)]
    const gapUs = first.gap.reduce((total: number, { us }: any) => total + us, 0)
    expect(gapUs).toBeCloseTo(first.simulatedUs - first.predictedUs, 4)
    expect({ ...second, run: first.run, createdAt: first.createdAt }).toEqual(first)
    expect(cli.json('runs').map(({ run }: any) => run)).toEqual([first.run, second.run])
    const shown = cli.json('show', first.run, '--slices')
    expect(shown).toMatchObject(first)
    expect(shown.sliceList).toHaveLength(first.slices)
  })

  it('lists chips, and kernels with their defaults', () => {
    const cli = commandLine()
    expect(cli.json('chips')).toContainEqual(
      expect.objectContaining({ id: 'ascend-910b2c', family: 'ascend' }),
    )
    expect(cli.json('kernels').find(({ id }: any) => id === 'ascend/add')).toMatchObject({
      variants: ['scalar', 'single-buffer', 'double-buffer', 'l2-bypass', 'no-bank-conflict'],
      params: { n: 8192 * 8192, tile: 16384, cores: 48, dtype: 'fp16' },
    })
  })

  it("runs a user's kernel on a user's chip", () => {
    const kernel = scratchFile(
      'my kernel.ts',
      ascendSource('return { blockDim: 1, vector(k) { k.Nop(500) } }'),
    )
    const chip = scratchFile(
      'slow.json',
      JSON.stringify({ extends: 'ascend-310', clockMHz: 100, launchNs: { plain: 1000 } }),
    )
    expect(commandLine().json('profile', kernel, '--chip', chip).simulatedUs).toBeCloseTo(1 + 5)
  })

  it('exits with 1 when a check fails', () => {
    const kernel = scratchFile(
      'k.ts',
      ascendSource(
        "gm.output('z', 'fp16', 1); return { blockDim: 1, vector() {}, reference: () => ({ z: [0] }) }",
      ),
    )
    const { status, stdout } = commandLine().run('profile', kernel, '--check', '--json')
    expect([status, JSON.parse(stdout).check.passed]).toEqual([1, false])
  })

  it('refuses bad input by name, and stores nothing', () => {
    const cli = commandLine()
    for (const [flags, cause] of [
      [['--set', 'tile=abc'], /tile must be a number/],
      [['--set', 'size=1'], /parameter "size"/],
      [['--set', 'cores=49'], /cores.*1 to 48/],
      [['--set', 'tile=100000'], /add\.ts:\d+: UB is full/],
      [['--variant', 'fast'], /variant "fast"/],
      [['--chip', 'ascend-1'], /chip "ascend-1"/],
      [['--without', 'luck'], /effect "luck"/],
      [['--fast'], /--fast/],
    ] as const) {
      expect(cli.refusal(...smallAdd, ...flags)).toMatch(cause)
    }
    expect(cli.json('runs')).toEqual([])
  })
})
