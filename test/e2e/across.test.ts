import { expect, it } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'

describeInBrowser('the same operator across chips', (app) => {
  it('lists every vendor, and opens a row as a run', async () => {
    await app.goto('/across')
    const row = app.page.getByText('Cambricon MLU270', { exact: true })
    await row.waitFor()
    const text = await app.page.locator('.page').innerText()
    for (const word of ['Ascend 910B2', 'Bitmain BM1880', 'Sophgo BM1690', 'not validated'])
      expect(text).toContain(word)
    await app.screenshot('across')
    await row.click()
    await eventually(() => app.page.url()).toMatch(/runs\/\w+\/overview/)
    await app.page.getByText('not validated').first().waitFor()
    await app.screenshot('across-run')
  })
})
