import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'
import { SMALL_CAPTURE } from '../support/operator-capture'
import { scratchFile } from '../support/scratch'

describeInBrowser('estimates and accuracy', (app) => {
  test('a capture is estimated, and a row opens as a run that says how far to trust it', async () => {
    const [{ run }] = app.cli.json('import', scratchFile('kernel_details.csv', SMALL_CAPTURE)).runs
    const { page } = app
    await app.goto(`/runs/${run}/estimate`)
    await page.getByLabel('Chip', { exact: true }).fill('ascend-910b2')
    await page.keyboard.press('Enter')
    await page.getByRole('button', { name: 'Estimate' }).click()
    // 9.5 of 70.5 us.
    await eventually(() => page.getByRole('group', { name: 'No model' }).innerText()).toContain('13.5%')
    await app.screenshot('estimate')
    await page.getByText('MatMulV2 fp16').click()
    await eventually(() => page.getByRole('region', { name: 'How far to trust it' }).innerText()).toContain(
      'validated on',
    )
    await app.screenshot('trust')
  })

  test('the Accuracy page plots a study beside the roofline', async () => {
    const { page } = app
    await app.goto('/accuracy')
    await page.getByText('Add ladder').click()
    await page.getByText('double-buffer, 48 cores').waitFor()
    await page.getByRole('img', { name: 'A plain roofline against measurement' }).waitFor()
    await page.getByRole('button', { name: 'Cancel' }).click()
    await app.screenshot('accuracy')
  })

  test('a chip is fitted to the capture, and saved as a chip file', async () => {
    const card = app.page.getByRole('region', { name: 'Calibrate' })
    await card.locator('.n-select').first().click()
    await app.page.locator('.n-base-select-option', { hasText: 'kernel_details' }).click()
    await card.getByLabel('Chip', { exact: true }).fill('ascend-910b2')
    await app.page.keyboard.press('Enter')
    await card.getByRole('button', { name: 'Fit' }).click()
    const saving = app.page.waitForEvent('download')
    await card.getByRole('button', { name: 'Save' }).click()
    await app.screenshot('calibrate')
    expect(JSON.parse(readFileSync(await (await saving).path(), 'utf8')).extends).toBe('ascend-910b2')
  })
})
