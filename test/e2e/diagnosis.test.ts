import { expect, it } from 'vitest'
import { describeInBrowser } from '../support/browser'
import { ascendSource } from '../support/kernels'
import { scratchFile } from '../support/scratch'
import { describeWithShared, sharedPath } from '../support/shared'

describeInBrowser('the diagnosis', (app) => {
  const verdict = () => app.page.getByRole('group', { name: 'Verdict' }).getByRole('heading')
  const region = (name: string) => app.page.getByRole('region', { name, exact: true })

  it('leads from a verdict to the advice, its line and its place on the timeline', async () => {
    const { page } = app
    const { run } = app.cli.json('profile', 'ascend/depthwise', '--variant', 'baseline', '--set', 'images=8')
    app.cli.json('profile', 'ascend/depthwise', '--set', 'images=8', '--name', 'tuned')
    await app.goto(`/runs/${run}/overview`)
    await page.getByText('Open the diagnosis').waitFor()
    await app.screenshot('diagnosis-overview')
    await page.getByText('Open the diagnosis').click()
    await region('Advice').waitFor()
    expect(await verdict().textContent()).toBe('Insufficient Parallelism')
    expect(await region('Correctness').textContent()).toContain('No hazards')
    await region('Component roofline').locator('.n-select').click()
    await page.getByText(/^tuned/).click()
    await page.keyboard.press('Escape')
    await app.screenshot('diagnosis-advice')

    const first = region('Advice').getByRole('listitem').first()
    expect(await first.textContent()).toMatch(/RUS.*Saves [\d.]+ µs.*simulated/s)
    await first.getByRole('link').first().click()
    await expect.poll(() => page.locator('.cm-activeLine').textContent()).toContain('PipeBarrier')
    await page.getByRole('table', { name: 'Cost per line' }).getByRole('row').nth(1).click()
    await expect.poll(() => page.locator('.cm-activeLine').textContent()).toContain('DataCopy')
    await app.screenshot('diagnosis-source')

    await page.getByText('Critical path', { exact: true }).click()
    expect(await page.getByRole('group', { name: 'Critical path' }).textContent()).toMatch(/^\s*MTE2/)
    await page.getByRole('button', { name: /Go to the path/ }).click()
    await page.getByText('UB→GM').first().waitFor()
    await app.screenshot('diagnosis-path')
    await page.getByRole('button', { name: /Earlier/ }).click()
    await page.getByText('Zoom to it').waitFor()
    await expect.poll(() => page.getByRole('heading', { name: 'UB→GM' }).count()).toBe(0)

    await page.getByText('Stalls', { exact: true }).click()
    await page.getByRole('columnheader', { name: 'On a barrier' }).waitFor()
    await app.screenshot('diagnosis-stalls')
  })

  it('judges again when a threshold changes', async () => {
    const { page } = app
    await app.goto('/runs/r1/diagnosis')
    await page.getByRole('button', { name: 'Thresholds' }).click()
    await page.getByLabel('A kernel on the matrix unit is bound from').fill('10')
    await page.keyboard.press('Enter')
    await expect.poll(() => verdict().textContent()).toBe('MTE Bound')
    await page.getByRole('button', { name: 'Use the defaults' }).click()
    await expect.poll(() => verdict().textContent()).toBe('Insufficient Parallelism')
  })

  it('shows a hazard with links to both of its lines', async () => {
    const source = ascendSource(`const x = gm.input('x', 'fp16', 128)
      return { blockDim: 1, vector(k) { const a = k.TBuf('UB', 'fp16', 128)
      k.DataCopy(a, x, 128)
      k.Relu(a, a, 128) } }`)
    const { run } = JSON.parse(
      app.cli.run('profile', scratchFile('racy.ts', source), '--chip', 'ascend-910b2', '--json').stdout,
    )
    await app.goto(`/runs/${run}/diagnosis`)
    const links = region('Correctness').getByRole('alert').first().getByRole('link')
    await links.first().waitFor()
    expect((await links.allTextContents()).map((text) => text.trim())).toEqual(['racy.ts:4', 'racy.ts:5'])
    await app.screenshot('diagnosis-hazard')
  })

  describeWithShared('of a capture', () => {
    const imported = (folder: string) => app.cli.json('import', sharedPath('profiles', folder)).runs[0].run

    it('ranks its operators and judges the one that is picked', async () => {
      await app.goto(`/runs/${imported('torch-npu-910a')}/diagnosis`)
      const row = app.page.getByRole('table', { name: 'Operators to fix first' }).getByRole('row').nth(2)
      await row.click()
      await region((await row.getByRole('cell').first().textContent()).trim()).waitFor()
      expect(await region('Operator time by verdict').textContent()).toMatch(/Bound/)
      await app.screenshot('diagnosis-capture')
    })

    it('judges a kernel from its figures per core', async () => {
      await app.goto(`/runs/${imported('msprof-op-910b3')}/diagnosis`)
      expect(await verdict().textContent()).toBe('Insufficient Parallelism')
      await app.page.getByText('The cores have uneven work').waitFor()
      await app.screenshot('diagnosis-op')
    })
  })
})
