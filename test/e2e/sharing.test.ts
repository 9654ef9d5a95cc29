import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'
import { commandLine } from '../support/cli'
import { scratchFolder } from '../support/scratch'
import { trippingKernel } from '../support/sharing'

describeInBrowser('sharing and the library', (app) => {
  const button = (name: string) => app.page.getByRole('button', { name, exact: true })
  const tick = (name: string) => app.page.getByRole('checkbox', { name: `Select ${name}` })
  const saved = async (name: string) =>
    (await Promise.all([app.page.waitForEvent('download'), button(name).click()]))[0]

  test('no view of a bundled run loads its kernel', async () => {
    const kernel = trippingKernel()
    const [sender, bundle] = [commandLine(), join(scratchFolder(), 'gift.pipescope')]
    sender.json('profile', kernel.file, '--name', 'gift')
    sender.json('export', 'gift', '--format', 'bundle', '--out', bundle)
    rmSync(kernel.tripwire)
    app.cli.json('import', bundle)

    await app.goto('/runs/r1/overview')
    expect(readFileSync(await (await saved('Save kernel.ts')).path(), 'utf8')).toBe(kernel.source)
    await app.screenshot('withheld')
    const links = await app.page
      .getByRole('navigation', { name: 'Views of this run' })
      .getByRole('link')
      .all()
    const tabs = await Promise.all(
      links.map(async (link) => (await link.getAttribute('href')).replace(/^.*#/, '')),
    )
    expect(tabs).toContain('/runs/r1/prediction')
    let unanswered = 0
    app.page.on('request', () => unanswered++)
    for (const event of ['requestfinished', 'requestfailed'] as const)
      app.page.on(event as any, () => unanswered--)
    for (const route of [...tabs, '/new?from=r1', '/editor', '/tune']) {
      await app.page.evaluate((hash) => (location.hash = hash), route)
      // A view may ask again after a pause, or once it has an answer.
      for (let round = 0; round < 2; round++) {
        await app.page.waitForTimeout(250)
        await eventually(() => unanswered).toBeLessThanOrEqual(0)
      }
      expect(existsSync(kernel.tripwire), route).toBe(false)
    }
  })

  test('the library tags, sets a baseline, undoes a delete and shares', async () => {
    app.cli.json('profile', 'ascend/add', '--set', 'n=65536', '--name', 'mine')
    await app.goto('/library')
    await tick('gift').check()
    await button('Set as baseline').click()
    await button('Tags and note').click()
    await app.page.getByRole('textbox', { name: 'Tags' }).fill('nightly, <b>v2</b>')
    await app.page.getByRole('textbox', { name: 'Note' }).fill('From a colleague')
    await button('Save').click()
    await app.page.getByText('nightly, <b>v2</b>').waitFor()
    await app.page.getByText('vs baseline').waitFor()

    await button('Delete').click()
    await app.page.locator('.n-popconfirm').getByRole('button', { name: 'Delete' }).click()
    await tick('gift').waitFor({ state: 'detached' })
    await button('Undo').click()
    await tick('gift').check()
    await tick('mine').check()
    await app.screenshot('library')
    await button('Share').click()
    await app.page.getByText('HTML report').click()
    await app.page.getByText('Kernel source').click()
    await app.screenshot('share')
    const report = readFileSync(await (await saved('Save')).path(), 'utf8')
    expect(report).not.toContain('trade-secret')

    await app.page.goto('about:blank')
    await app.page.setContent(report)
    await app.page.getByRole('heading', { name: 'mine, against gift' }).waitFor()
    await app.page.getByText('nightly, <b>v2</b>').waitFor()
    await app.screenshot('report')
    await app.page.getByRole('img', { name: 'Timeline' }).last().scrollIntoViewIfNeeded()
    await app.screenshot('report-run')
  })

  test('the trash restores a run, and a damaged store is announced', async () => {
    app.cli.json('delete', 'mine')
    await app.goto('/library')
    await button('Trash').click()
    await button('Restore').waitFor()
    await app.screenshot('trash')
    await button('Restore').click()
    await button('Close').click()
    await tick('mine').check()
    await button('Compare').click()
    await eventually(() => decodeURIComponent(app.page.url())).toContain('/compare?runs=r1,r2')
    await button('Share').waitFor()
    await app.screenshot('compare')

    await app.page.goto('about:blank')
    writeFileSync(`${app.cli.store}.new`, readFileSync(app.cli.store).subarray(0, 100))
    renameSync(`${app.cli.store}.new`, app.cli.store)
    await app.goto('/library')
    await app.page.getByText('It was set aside as').waitFor()
    await app.screenshot('damaged')
  })
})
