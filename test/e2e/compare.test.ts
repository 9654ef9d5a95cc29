import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { describeInBrowser, eventually } from '../support/browser'
import { scratchFile, scratchFolder } from '../support/scratch'
import { RACY_KERNEL } from '../support/seed-runs'
import { describeWithShared, sharedPath } from '../support/shared'

const KERNEL = `import { defineKernel } from 'pipescope/ascend'
export default defineKernel({
  build: () => ({
    blockDim: 1,
    vector(k) {
      const a = k.TBuf('UB', 'fp16', 8192)
      k.Duplicate(a, 1, 8192)
    },
  }),
})
`

describeInBrowser('editing, comparing and tuning', (app) => {
  const role = (kind, name: string) => app.page.getByRole(kind, { name, exact: true })
  const source = () => app.page.getByLabel('Kernel source')

  async function typeAfter(line: string, text: string) {
    await source().getByText(line).click()
    await app.page.keyboard.press('End')
    await app.page.keyboard.press('Enter')
    await app.page.keyboard.type(text)
  }

  test('an edit runs on one key, and is compared with the file as it was', async () => {
    await app.goto(`/editor?kernel=${encodeURIComponent(scratchFile('mine.ts', KERNEL))}`)
    await typeAfter('k.Duplicate', 'k.Exp(a, a, 8192)')
    await app.page.keyboard.press('Control+Enter')
    await eventually(() => role('region', 'Where the time went').innerText()).toMatch(
      /more\..*the added mine\.ts:8/,
    )
    await app.screenshot('editor')
    await role('tab', 'Source').click()
    await eventually(() => app.page.locator('.cm-changedLine').allInnerTexts()).toEqual([
      '      k.Exp(a, a, 8192)',
    ])
  })

  test('a fault is marked at its line, and the draft survives a restart', async () => {
    await typeAfter('k.Exp', "k.TBuf('UB', 'fp16', 1e6)")
    await app.page.keyboard.press('Control+Enter')
    await role('button', 'Go to line 9').waitFor()
    expect((await app.page.locator('.cm-lintRange-error').allInnerTexts()).join('')).toBe(
      "k.TBuf('UB', 'fp16', 1e6)",
    )
    await app.restart()
    await role('link', 'Editor').click()
    await source().getByText('1e6').waitFor()
    await role('region', 'Where the time went').waitFor()
  })

  test('the text is saved to a file, which the editor then holds', async () => {
    const path = join(scratchFolder(), 'copy.ts')
    await role('button', 'Save as…').click()
    await app.page.getByLabel('Path of the file').fill(path)
    await app.page.keyboard.press('Enter')
    await app.page.getByTitle(path).waitFor()
    const added = "      k.Exp(a, a, 8192)\n      k.TBuf('UB', 'fp16', 1e6)\n"
    expect(readFileSync(path, 'utf8')).toBe(KERNEL.replace('    },\n', `${added}    },\n`))
  })

  test('a search shows its space, and its best point opens as a run', async () => {
    await role('link', 'Tune').click()
    await app.page.getByLabel('Kernel', { exact: true }).fill('ascend/add')
    await app.page.keyboard.press('Enter')
    const typed = { cores: '1, 2', tile: '512, 4096, 1048576', n: '65536' }
    for (const [name, values] of Object.entries(typed)) await role('textbox', name).fill(values)
    await role('button', 'Search').click()
    await role('img', 'Heat map of the space').waitFor()
    expect(await role('group', 'Legal points').innerText()).toMatch(/4 simulated; 2 more are illegal/)
    await app.screenshot('tune')
    await role('button', 'Open as a run').click()
    await app.page.waitForURL(/\/runs\//)
    expect(app.cli.json('runs').at(-1).params).toMatchObject({ n: 65536, cores: 2, tile: 4096 })
  })

  test('an example opens in Compare', async () => {
    await role('button', 'More').click()
    await role('link', 'Examples').click()
    await role('group', 'Bus contention on the Ascend 310').getByRole('button').click()
    await eventually(() => app.page.getByLabel('Changed settings').innerText()).toMatch(/cores 1 → 2/)
  })

  test('variants of one text differ by the lines that they issue', async () => {
    const runs = ['rsd', 'mrt'].map(
      (variant) => app.cli.json('profile', 'ascend/add-relu', '--variant', variant, '--check').run,
    )
    await app.goto(`/compare?runs=${runs}`)
    await role('tab', 'Source').click()
    const marked = async (side: string) =>
      (await app.page.locator(`.cm-merge-${side} .cm-changedLine`).allInnerTexts()).join()
    await eventually(() => marked('a')).toContain('!isHoisted) k.DataCopy(cRow')
    expect(await marked('b')).toContain('if (isHoisted) k.DataCopy(cRow')
    await app.screenshot('compare-variants')
  })

  test('the editor says when a run has a race', async () => {
    await app.goto(`/editor?kernel=${encodeURIComponent(scratchFile('racy.ts', RACY_KERNEL))}`)
    await role('button', 'Run (Ctrl+Enter)').click()
    await eventually(() => app.page.getByRole('alert').allInnerTexts()).toEqual([
      expect.stringContaining('has a hazard'),
    ])
    await app.screenshot('editor-race')
  })

  describeWithShared('two ranks of a real capture', () => {
    test('match operator for operator, and either can be the baseline', async () => {
      const [first, second] = app.cli.json('import', sharedPath('profiles/torch-npu-level1-910b2')).runs
      await app.goto(`/compare?runs=${first.run},${second.run}`)
      await app.page.getByText('Every operator has its counterpart.').waitFor()
      // In kernel_details.csv the four all-reduces sum to 105,991.876 us on rank 0 and 100,375.284 us on rank 1.
      const largest = () => role('table', 'Operators').getByRole('row').nth(1).innerText()
      await eventually(largest).toMatch(/^hcom_allReduce\s+4\s+106 ms\s+100.4 ms\s+-5.617 ms.*not repeated/s)
      await app.screenshot('compare-captures')
      await role('button', 'Make baseline').click()
      await eventually(largest).toMatch(/\+5.617 ms/)
    })

    test('a row leads to the same call on both timelines', async () => {
      await role('table', 'Operators').getByRole('row').nth(1).click()
      for (const rank of ['rank0_ascend_pt', 'rank1_ascend_pt'])
        await role('region', rank).getByText('hcom_allReduce__586_0_1').first().waitFor()
      await app.screenshot('compare-timelines')
    })
  })
})
