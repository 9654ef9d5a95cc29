import { expect, test } from 'vitest'
import { describeInBrowser } from '../support/browser'
import { standInMsprof } from '../support/msprof'

describeInBrowser('the Capture page', (app) => {
  const field = (name: string) => app.page.getByRole('textbox', { name, exact: true })
  const button = (name: string) => app.page.getByRole('button', { name, exact: true })

  test('shows the command, streams the log, cancels and imports', async () => {
    const { setup } = standInMsprof()
    await app.goto('/capture')
    await field('Set-up script').fill(setup)
    await field('Save as').fill('bench')
    await button('Save').click()
    await button('bench').waitFor()
    expect(app.cli.json('targets')).toEqual([{ name: 'bench', target: { setup } }])

    await app.page.getByText('msprof op', { exact: true }).click()
    await field('Program').fill('sh')
    await field('Arguments').fill('-c\necho "<b>step" 1; sleep 100')
    await app.page.getByText(`sh -c 'echo "<b>step" 1; sleep 100'`).waitFor()
    await button('Start the capture').click()
    await app.page.getByRole('log').getByText('<b>step 1').waitFor()
    await app.screenshot('capturing')
    await button('Cancel').click()
    await app.page.getByText('The capture was cancelled.').waitFor()
    await app.screenshot('captured')
    await app.page.getByRole('link', { name: 'PROF_000001' }).click()
    await app.page.getByText('This run holds what was written until then.').waitFor()
  })
})
