import { expect, test } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'
import { scratchFile } from '../support/scratch'

describeInBrowser('the command palette', (app) => {
  async function choose(words: string) {
    await app.page.keyboard.press('Control+k')
    await app.page.getByRole('combobox', { name: /Find a page/ }).fill(words)
    await app.screenshot('palette')
    await app.page.keyboard.press('Enter')
    await app.page.getByRole('dialog').waitFor({ state: 'hidden' })
  }

  test('opens pages, runs and recent files from the keyboard', async () => {
    const trace = scratchFile('tiny.json', '[{"ph":"X","name":"op","pid":1,"tid":1,"ts":0,"dur":1}]')
    app.cli.json('import', trace)
    await app.goto('/library')
    await app.page.getByRole('link', { name: 'tiny' }).waitFor()
    await choose('tiny r1')
    await eventually(() => app.page.url()).toContain('/runs/r1')

    await choose('import')
    await app.page.getByRole('textbox').fill(trace)
    await app.page.keyboard.press('Enter')
    await eventually(() => app.page.url()).toContain('/runs/r2')
    await app.restart()
    await choose(trace)
    await eventually(() => app.page.url()).toContain('/runs/r3')
    expect(app.cli.json('runs')).toHaveLength(3)
  })
})
