import { expect, it } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'

describeInBrowser('a job on many chips', (app) => {
  const profile = (...args: string[]) => app.cli.json('profile', ...args).run
  const region = (name: string) => app.page.getByRole('region', { name, exact: true })
  const colouredLinks = () => region('Topology').locator('path[stroke^="hsl"]').count()

  it('colours the links that carry load or duplicates, and marks the crossover', async () => {
    const run = profile('fabric/allgather', '--variant', 'unicast-paired')
    await app.goto(`/runs/${run}/fabric`)
    await eventually(colouredLinks).toBe(8 * 7)
    await app.page.getByText(/multiwrite-paired is faster than direct from 2\.\d+ MiB on/).waitFor()
    await app.screenshot('fabric-mesh')
    await region('Latency against size').scrollIntoViewIfNeeded()
    await app.screenshot('fabric-curves')
    await region('Topology').getByText('Duplicates').click()
    await eventually(colouredLinks).toBe(8)
    await region('Topology').getByText('Moment').click()
    await eventually(colouredLinks).toBe(0)
    expect(
      app.cli
        .json('traffic', run)
        .channels.filter(({ duplicateBytes, kind }) => kind === 'link' && duplicateBytes > 0),
    ).toHaveLength(8)
  })

  it('draws a large topology a few servers at a time', async () => {
    const run = profile(
      'fabric/dispatch',
      '--set',
      'tokens=64',
      '--set',
      'skew=1',
      '--override',
      'dialect.clos.servers=8',
    )
    await app.goto(`/runs/${run}/fabric`)
    await eventually(() => region('Topology').locator('circle').count()).toBe(32)
    await app.screenshot('fabric-clos')
    await app.goto(`/runs/${run}/overview`)
    await region('Traffic').getByText('Dispatch').waitFor()
    await app.screenshot('fabric-overview')
  })

  it('compares a sequential and an overlapped AllReduce', async () => {
    const runs = ['sequential', 'overlapped'].map((variant) =>
      profile(
        'fabric/matmul-allreduce',
        '--variant',
        variant,
        '--set',
        'm=2048',
        '--set',
        'k=8192',
        '--set',
        'bands=2',
      ),
    )
    expect(app.cli.json('diff', ...runs).deltaUs).toBeLessThan(0)
    await app.goto(`/runs/${runs[1]}/timeline`)
    await app.screenshot('fabric-timeline')
    await app.goto(`/compare?runs=${runs}`)
    await app.page
      .getByText(/instead of/)
      .first()
      .waitFor()
    await app.screenshot('fabric-compare')
  })
})
