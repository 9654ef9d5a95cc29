import { readFileSync } from 'node:fs'
import Papa from 'papaparse'
import { beforeAll, expect, test } from 'vitest'
import { describeInBrowser } from '../support/browser'
import { jobFolder, kernelDetails } from '../support/captures'
import { describeWithShared, sharedPath } from '../support/shared'

const MARKUP = '<img src=x onerror=alert(1)>{b|bold}'
const FORMULA = '=1+2'
const FILLERS = 21_000

function rankFile(computeUs: number, fillers: number) {
  return kernelDetails([
    { name: MARKUP, type: MARKUP, startUs: 0, us: computeUs, counters: [10, 1000, 0.25, 0.5] },
    { name: 'hcom_allReduce', startUs: computeUs, us: 50_010 - computeUs },
    { name: FORMULA, type: 'Mul', startUs: 50_010, us: 5, counters: [1e7, 1e9, 1, 1] },
    ...Array.from({ length: fillers }, (_, at) => ({
      name: `add${at}`,
      type: 'Add',
      startUs: 50_020 + at,
      us: 0.5,
    })),
  ])
}

describeInBrowser('the views of a capture', (app) => {
  beforeAll(async () => {
    app.cli.json('import', jobFolder('kernel_details.csv', [rankFile(50_000, FILLERS), rankFile(20_000, 0)]))
    // Charts draw their text, so note what they draw.
    await app.page.addInitScript(() => {
      const { fillText } = CanvasRenderingContext2D.prototype
      globalThis.drawn = []
      CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        globalThis.drawn.push(text.replaceAll('\u2060', ''))
        fillText.call(this, text, ...place)
      }
    })
  })
  const row = (text: string | RegExp) => app.page.getByRole('row').filter({ hasText: text })
  const callPanel = () => app.page.getByRole('region', { name: 'Call', exact: true })

  test('a name stays text in the table, the tooltip and the details', async () => {
    await app.goto('/runs/r1/operators')
    await row(MARKUP).waitFor()
    const chart = app.page.getByRole('img', { name: 'The operators that take most time' })
    await app.page.waitForFunction(() => globalThis.drawn.some((text) => text.startsWith('50 ms')))
    await chart.hover({ position: { x: 600, y: 10 } })
    await app.page.waitForFunction(() => globalThis.drawn.includes('Calls: 1'))
    const drawn = await app.page.evaluate(() => globalThis.drawn)
    expect(drawn[drawn.indexOf('Calls: 1') - 2]).toBe(MARKUP)
    await row(MARKUP).click()
    await app.page.getByText('1 row', { exact: true }).waitFor()
    await row(MARKUP).click()
    await callPanel().getByText(MARKUP).first().waitFor()
    expect(await app.page.locator('img[src=x]').count()).toBe(0)
  })

  test('a call on a late page links to its slice and back', async () => {
    await app.goto('/runs/r1/operators?task=15003')
    await app.page.locator('.selected').getByText('add15000', { exact: true }).waitFor()
    await callPanel().getByRole('link', { name: 'Show on the timeline' }).click()
    const details = app.page.getByRole('region', { name: 'Details' })
    await details.getByRole('heading', { name: 'add15000' }).waitFor()
    await details.locator('a[href*="operators?task=15003"]').click()
    await callPanel().getByText('add15000').waitFor()
  })

  test('sorts, filters and exports all the pages', async () => {
    await app.goto('/runs/r1/operators?by=call')
    await app.page.getByRole('button', { name: 'Start' }).click()
    await row('add20999').waitFor()
    const saving = app.page.waitForEvent('download')
    await app.page.getByRole('button', { name: 'Export CSV' }).click()
    const csv = readFileSync(await (await saving).path(), 'utf8')
    const names = Papa.parse(csv, { header: true, skipEmptyLines: true }).data.map(({ name }) => name)
    expect(names).toHaveLength(FILLERS + 3)
    expect(names.slice(-3)).toEqual([`'${FORMULA}`, 'hcom_allReduce', MARKUP])
    expect(csv.slice(1)).toBe(
      app.cli.run('operators', 'r1', '--by', 'call', '--sort', 'startUs', '--csv').stdout,
    )
    await app.page.getByRole('textbox', { name: 'Filter' }).fill('ADD2099')
    await app.page.getByText('11 rows').waitFor()
  })

  test('flags an impossible counter', async () => {
    await app.goto('/runs/r1/operators')
    await app.page.getByRole('link', { name: '1 call has impossible counters' }).click()
    await row(FORMULA).click()
    await callPanel().getByText('aiv_time(us) reads 10,000,000').waitFor()
  })

  test('names the slow rank, and puts the ranks on one axis', async () => {
    await app.goto('/runs/r2/ranks')
    await app.page.getByRole('group', { name: 'The others wait for' }).getByText('Rank 0').waitFor()
    await app.page.getByRole('group', { name: 'Was waited for' }).getByText('30 ms').waitFor()
    await app.page.getByText('Timelines', { exact: true }).click()
    await app.page
      .getByRole('region', { name: 'Rank 1' })
      .getByRole('textbox', { name: 'Clock offset' })
      .fill('150000')
    await app.page.keyboard.press('Enter')
    // Rank 1 now ends at 200.015 ms, and the view has a margin of 1% on each side.
    await app.page.getByRole('region', { name: 'Rank 0' }).locator('output', { hasText: '204 ms' }).waitFor()
  })

  test('the command line gives the same figures', () => {
    expect(app.cli.json('operators', 'r1').rows[0]).toMatchObject({
      type: MARKUP,
      totalUs: 50_000,
      busiestRatio: 0.5,
    })
    expect(app.cli.json('steps', 'r2').steps).toMatchObject([
      { computeUs: 20_005, exposedCommunicationUs: 30_010 },
    ])
    expect(app.cli.json('ranks', 'r2').slowRank).toMatchObject({ rank: 0, delayUs: 30_000 })
    expect(app.cli.refusal('cores', 'r1')).toContain('has no figures per core')
  })

  describeWithShared('of real captures', () => {
    const open = (name: string, tab: string) =>
      app.goto(`/runs/${app.cli.json('import', sharedPath('profiles', name)).runs[0].run}/${tab}`)

    test('a level 0 capture says what it lacks', async () => {
      await open('torch-npu-level0-910b2', 'operators')
      await app.page.getByText('no operator types, shapes, or pipe counters').waitFor()
    })

    test('the memory diagram shows a path with its traffic', async () => {
      await open('msprof-op-910b3', 'cores')
      await row('vector0').first().click()
      // Block 0 loads 16927.125 KiB on each of its two vector cores.
      await app.page.getByRole('img', { name: 'Memory paths' }).getByText('33.06 MiB').waitFor()
    })
  })
})
