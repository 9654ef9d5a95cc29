import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { expect, test } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'
import { scratchFile, scratchFolder } from '../support/scratch'

const traceOf = (durUs: number) =>
  JSON.stringify([
    { ph: 'X', name: 'MatMul', pid: 1, tid: 1, ts: 0, dur: durUs, args: { shape: '64x64' } },
    { ph: 'X', name: '=SUM(A1)', pid: 1, tid: 1, ts: durUs, dur: 5 },
  ])

// The tests follow one user through one store, in order.
describeInBrowser('the workbench', (app) => {
  const link = (name: string) => app.page.getByRole('link', { name, exact: true })
  const button = (name: string) => app.page.getByRole('button', { name, exact: true })
  const field = (name: string) => app.page.getByRole('textbox', { name, exact: true })
  const region = (name: string) => app.page.getByRole('region', { name, exact: true })
  const figureUs = async (name: string) =>
    parseFloat((await app.page.getByRole('group', { name }).innerText()).match(/[\d.]+ µs/)[0])
  const storedNames = () => app.cli.json('runs').map(({ name }) => name)

  async function choose(label: string, option: string) {
    await app.page.getByRole('group', { name: label, exact: true }).locator('.n-select').click()
    await app.page.keyboard.type(option)
    await app.page.locator('.n-base-select-option').getByText(option, { exact: true }).click()
  }

  test('a new store opens with examples', async () => {
    await app.goto('/')
    await app.page
      .getByRole('table', { name: 'Library' })
      .getByText('Simulated')
      .first()
      .waitFor({ timeout: 170_000 })
    await app.screenshot('library')
  })

  test('a bad parameter is named, and a session can be cancelled', async () => {
    const before = storedNames()
    await link('New session').click()
    await choose('Kernel', 'ascend/add')
    await field('n').fill('many')
    await app.page.getByText('Parameter n must be a number, not "many"').waitFor()
    await field('n').fill('2000000000')
    await choose('Variant', 'scalar')
    await app.page.getByRole('checkbox', { name: 'Exact' }).click()
    await button('Simulate').click()
    await button('Cancel').click()
    await eventually(() => button('Simulate').isEnabled()).toBe(true)
    expect(storedNames()).toEqual(before)
  })

  test('a fault in the user’s kernel file is shown with its line', async () => {
    const file = scratchFile('broken.ts', '\n\nthrow new Error("no tiles")\n')
    await choose('Kernel', 'Your own kernel file…')
    await field('Your own kernel file').fill(file)
    await app.page.keyboard.press('Tab')
    await app.page.getByText(/broken\.ts:3: .*no tiles/).waitFor()
    await app.screenshot('session-fault')
  })

  test('a session gives the time that the command line gives', async () => {
    await choose('Kernel', 'ascend/add')
    await field('n').fill('262144')
    await field('cores').fill('2')
    await field('Name of the run (optional)').fill('my add')
    await button('Simulate').click()
    await app.page.getByRole('heading', { name: 'my add' }).waitFor()
    const { simulatedUs } = app.cli.json('profile', 'ascend/add', '--set', 'n=262144', '--set', 'cores=2')
    expect((await figureUs('Simulated')) / simulatedUs).toBeCloseTo(1, 2)
    await region('Utilisation').getByRole('cell', { name: 'MTE2' }).waitFor()
  })

  test('the timeline zooms, and a wait leads to the slice that ended it', async () => {
    await link('Timeline').click()
    await app.page.locator('[aria-busy=false]').waitFor()
    const inViewUs = async () => parseFloat(await app.page.getByLabel('Time in view').innerText())
    const wholeUs = await inViewUs()
    await app.page.keyboard.press('w')
    await eventually(inViewUs).toBeLessThan(wholeUs)
    await app.page.keyboard.press('/')
    await app.page.keyboard.type('wait MTE2_V')
    await app.page.keyboard.press('Enter')
    await region('Details').getByText('Waiting for a flag').waitFor()
    await region('Details')
      .getByText(/add\.ts:\d+/)
      .waitFor()
    await app.page.keyboard.press('Escape')
    await app.screenshot('timeline-wait')
    await region('Details').locator('dt:text("Ended by") + dd button').click()
    await region('Details').locator('dt:text("Lane") + dd', { hasText: '/ MTE2' }).waitFor()
  })

  test('the prediction shares an axis with the simulation, and sweeps a parameter', async () => {
    await link('Prediction').click()
    await app.page.getByRole('img', { name: /^Predicted .* Simulated / }).waitFor()
    await app.page.getByRole('img', { name: /^Shares of / }).waitFor()
    const inView = (name: string) => region(name).getByLabel('Time in view').innerText()
    await region('Predicted').locator('[aria-busy=false]').waitFor()
    const whole = await inView('Predicted')
    await region('Simulated').getByLabel('Slices over time').hover()
    await app.page.keyboard.down('Control')
    await app.page.mouse.wheel(0, -250)
    await app.page.keyboard.up('Control')
    await eventually(() => inView('Predicted')).not.toBe(whole)
    expect(await inView('Predicted')).toBe(await inView('Simulated'))
    await field('Values to try').fill('65536 131072 -1')
    await button('Run the sweep').click()
    await app.page.getByRole('img', { name: 'Simulated and predicted time against n' }).waitFor()
    await app.page.getByText('-1: Parameter n must be at least 1').waitFor()
    await app.screenshot('prediction')
  })

  test('a capture is imported by its path, and a missing one is named', async () => {
    await link('Import').click()
    await field('Path').fill(`${scratchFolder()}/absent.json`)
    await button('Import').click()
    await app.page.getByRole('alert').getByText('absent.json').waitFor()
    await field('Path').fill(scratchFile('before.json', traceOf(20)))
    await button('Import').click()
    await region('Summary').waitFor()
    expect(await figureUs('Duration')).toBe(25)
  })

  test('a run exports as CSV, in which a name is no formula', async () => {
    await button('Export').click()
    const [download] = await Promise.all([
      app.page.waitForEvent('download'),
      app.page.getByText('“slices”').click(),
    ])
    expect(readFileSync(await download.path(), 'utf8')).toContain("'=SUM(A1)")
  })

  test('a folder that is dropped on the window is imported', async () => {
    const files = [dirname(scratchFile('dropped/after.json', traceOf(10)))]
    const devTools = await app.page.context().newCDPSession(app.page)
    const drag = { x: 600, y: 400, data: { items: [], files, dragOperationsMask: 1 } }
    await devTools.send('Input.dispatchDragEvent', { type: 'dragEnter', ...drag })
    await app.page.getByText('Drop to import').waitFor()
    for (const type of ['dragOver', 'dragOver', 'drop'] as const)
      await devTools.send('Input.dispatchDragEvent', { type, ...drag })
    await app.page.getByRole('heading', { name: /after|dropped/ }).waitFor()
    expect(await figureUs('Duration')).toBe(15)
    await app.screenshot('overview-measured')
  })

  test('two runs that are ticked in the library are compared on one axis', async () => {
    const [before, after] = app.cli.json('runs').slice(-2)
    await link('Library').click()
    for (const { name } of [before, after])
      await app.page.getByRole('checkbox', { name: `Select ${name}` }).check()
    await button('Compare').click()
    await app.page.getByText('-10 µs').first().waitFor()
    expect(decodeURIComponent(app.page.url())).toContain(`/compare?runs=${before.run},${after.run}`)
    await app.page.getByText('Timelines', { exact: true }).click()
    await eventually(() => app.page.getByLabel('Time in view').allInnerTexts()).toEqual([
      '25.5 µs',
      '25.5 µs',
    ])
  })

  test('the library searches, renames, deletes and exports', async () => {
    await link('Library').click()
    await field('Search by name, chip or group').fill('MY add')
    await app.page.getByRole('checkbox', { name: 'Select my add' }).check()
    await button('Rename').click()
    await field('Name').fill('<b>kept</b>')
    await app.page.keyboard.press('Enter')
    await app.page.getByText('No run matches').waitFor()
    await field('Search by name, chip or group').fill('n=262144')
    await app.page.getByRole('checkbox').check()
    await button('Delete').click()
    await app.page.locator('.n-popconfirm').getByRole('button', { name: 'Delete' }).click()
    await app.page.getByText('No run matches').waitFor()
    await field('Search by name, chip or group').fill('kept')
    const [download] = await Promise.all([app.page.waitForEvent('download'), button('Export CSV').click()])
    expect(
      readFileSync(await download.path(), 'utf8')
        .trim()
        .split('\n'),
    ).toEqual([expect.stringContaining('Duration (us)'), expect.stringContaining('<b>kept</b>')])
  })

  test('after a restart the runs and the theme are still there', async () => {
    const before = storedNames()
    await Promise.all([app.page.waitForResponse(/setPreference/), button('Dark theme').click()])
    await app.restart()
    await button('Light theme').waitFor()
    await link('<b>kept</b>').click()
    await link('Timeline').click()
    await app.page.locator('[aria-busy=false]').waitFor()
    expect(storedNames()).toEqual(before)
  })
})
