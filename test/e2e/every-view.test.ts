import { beforeAll, expect, test } from 'vitest'
import { i18n, t } from '@renderer/i18n'
import { listedPages, runTabs } from '@renderer/views/registry'
import { describeInBrowser, eventually } from '../support/browser'
import { axeFindings, clippedText, englishProse } from '../support/page-faults'
import { scratchFile } from '../support/scratch'
import { RACY_KERNEL, seedRuns } from '../support/seed-runs'
import { ViewWalk } from '../support/view-walk'

const NO_MOTION = '*, ::before, ::after { transition: none !important; animation-duration: 0s !important }'
/** Some pages simulate as they open. One small answer of each call is enough to fill them. */
const SMALL_INPUTS = { validate: { study: 'empty-kernels' }, acrossChips: undefined, crossover: undefined }

describeInBrowser('every view', (app) => {
  let runs: ReturnType<typeof seedRuns>
  let walk: ViewWalk
  const press = (key: string) =>
    app.page
      .locator('main')
      .getByRole('button', { name: t(key), exact: true })
      .click()

  beforeAll(async () => {
    runs = seedRuns(app.cli)
    walk = new ViewWalk(app.page)
    for (const [method, postData] of Object.entries(SMALL_INPUTS)) {
      let answer
      await app.page.route(`**/api/${method}`, async (route) => {
        answer ??= route.fetch({ postData, timeout: 0 }).then((response) => response.text())
        await route.fulfill({ body: await answer })
      })
    }
    await app.goto('/library')
    await app.page.addStyleTag({ content: NO_MOTION })
  })

  async function inspectRunTabs() {
    const seen = new Set()
    const { tunedKernel: _tuned, fastRank: _fast, withShapes: _shapes, ...oneOfEachKind } = runs
    for (const [kind, run] of Object.entries(oneOfEachKind)) {
      await walk.open(`/runs/${run}/overview`)
      const routes = await app.page
        .locator('main nav a')
        .evaluateAll((links) => links.map((link) => link['hash']))
      for (const route of routes) {
        const tab = route.split('/').at(-1)
        // These two differ by the kind of run.
        if (seen.has(tab) && !['overview', 'diagnosis'].includes(tab)) continue
        await walk.open(route)
        await walk[seen.has(tab) ? 'inspect' : 'inspectWithParts'](`${kind} ${tab}`)
        seen.add(tab)
      }
    }
    expect([...seen].sort()).toEqual(runTabs.map(({ id }) => id).sort())
  }

  async function inspectResults() {
    await walk.open(`/compare?runs=${runs.kernel},${runs.tunedKernel}`)
    await walk.inspectWithParts('compare kernels')
    await walk.open(`/compare?runs=${runs.slowRank},${runs.fastRank}`)
    await walk.inspect('compare captures')

    await walk.open(`/runs/${runs.withShapes}/estimate`)
    await app.page.getByLabel(t('accuracy.chip'), { exact: true }).fill('ascend-910b2')
    await app.page.keyboard.press('Enter')
    await press('estimate.start')
    await walk.inspect('estimate result')

    await walk.open(`/editor?kernel=${encodeURIComponent(scratchFile('mine.ts', RACY_KERNEL))}`)
    await press('editor.run')
    await walk.inspect('editor result')
    await press('editor.saveAs')
    await walk.inspectDialog('save')

    await walk.open('/tune')
    for (const [name, values] of Object.entries({
      m: '256',
      n: '256',
      k: '256',
      tileM: '64, 128',
      tileN: '64, 128',
      tileK: '64',
      stepsPerLoad: '1',
    }))
      await app.page.getByRole('textbox', { name, exact: true }).fill(values)
    await walk.settle()
    await press('tune.start')
    await walk.inspect('tune result')
  }

  async function inspectPanels() {
    await walk.open('/library')
    await app.page.getByRole('checkbox').first().check()
    for (const key of ['library.notes', 'library.trash', 'share.share']) {
      await press(key)
      await walk.inspectDialog(key)
    }
    await walk.open(`/runs/${runs.kernel}/timeline?slice=3`)
    await walk.inspect('slice details')
    await app.page.keyboard.press('r')
    await walk.inspect('range details')
    for (const [name, key] of Object.entries({ keys: '?', palette: 'Control+k' })) {
      await app.page.keyboard.press(key)
      await walk.inspectDialog(name)
    }
  }

  test.each(['en', 'zh'])(
    'is whole and accessible in %s, in both themes',
    async (language) => {
      i18n.global.locale.value = language
      if (language === 'zh') await app.page.getByRole('button', { name: '简体中文' }).click()
      await eventually(walk.language).toContain(language)
      for (const { path } of listedPages) {
        await walk.open(path)
        await walk.inspect(`page ${path}`)
      }
      await inspectRunTabs()
      await inspectResults()
      await inspectPanels()
    },
    600_000,
  )

  test('shows stored findings in Chinese, and keeps the language', async () => {
    await app.restart()
    await app.goto(`/runs/${runs.kernel}/diagnosis`)
    await eventually(walk.language).toBe('zh-CN')
    await app.page.getByRole('heading', { name: '为结果单独分配缓冲区' }).waitFor()
  })

  test('reaches the grouped pages from the keyboard', async () => {
    await app.page.locator('header nav button').focus()
    for (const key of ['Enter', 'Tab', 'Enter']) await app.page.keyboard.press(key)
    await eventually(() => app.page.url()).toContain(listedPages.find(({ order }) => order >= 50).path)
  })

  test('selects slices from the keyboard', async () => {
    await walk.open(`/runs/${runs.kernel}/timeline`)
    const laneAfter = async (key: string) => {
      await app.page.keyboard.press(key)
      await walk.settle()
      return app.page.locator('dt:text-is("泳道") + dd').textContent()
    }
    const first = await laneAfter('j')
    expect(await laneAfter('j')).not.toBe(first)
    expect(await laneAfter('k')).toBe(first)
  })

  test('is inspected by checks that find faults', async () => {
    const narrow = 'style="width: 40px; overflow: hidden; white-space: nowrap"'
    await app.page.setContent(
      `<p ${narrow}>Too long to fit</p><p ${narrow} title="In a tooltip">In a tooltip</p><button></button>`,
    )
    expect(await clippedText(app.page)).toEqual(['clipped: Too long to fit'])
    expect(await englishProse(app.page)).toEqual(['English: Too long to fit'])
    expect((await axeFindings(app.page)).join()).toContain('button-name')
  })
})
