import { expect, test } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'
import { scratchFile } from '../support/scratch'

const REPORT = 'maca info : Used 152 MRegisters, 20 SRegisters, 8192 bytes shared mem'

describeInBrowser('GPU views', (app) => {
  const role = (kind, name: string) => app.page.getByRole(kind, { name, exact: true })

  test('the calculator takes a pasted report, and names the limit', async () => {
    const { kernels } = app.cli.json('occupancy', '--resource-usage', scratchFile('report.txt', REPORT))
    expect(kernels).toMatchObject([{ wavesPerSchedulerByRegisters: 3, limitedBy: ['registers'] }])

    await app.goto('/occupancy')
    await app.page.getByLabel('Paste the output').fill(REPORT)
    await eventually(() => role('group', 'Occupancy').innerText()).toContain('37.5%')
    expect(await role('group', 'Limited by').innerText()).toContain('registers')
    await app.screenshot('occupancy')
  })

  test('the access view shows the worst instruction, and then the one that is picked', async () => {
    const { run } = app.cli.json('profile', 'maca/bank-conflicts', '--set', 'blocks=208')
    await app.goto(`/runs/${run}/accesses`)
    await eventually(() => role('region', 'Lanes on banks').innerText()).toContain('a conflict of 32 ways')
    await app.screenshot('accesses-banks')
    await role('region', 'Accesses').getByText('global load').click()
    await eventually(() => role('region', 'Lanes on cache lines').innerText()).toContain('in 2 lines')

    await app.page.keyboard.press('/')
    await app.page.keyboard.type('shared load')
    await app.page.keyboard.press('Enter')
    await eventually(() => role('region', 'Lanes on banks').innerText()).toContain(
      '2 transactions in 64 cycles',
    )
  })
})
