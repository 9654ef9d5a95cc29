import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { expect } from 'vitest'
import { axeFindings, clippedText, englishProse } from './page-faults'

const QUIET_MS = 30
const PARTS = 'main .n-radio-group, main [role=tablist]'

/** Goes from view to view without a reload, and reports each one's faults without stopping. */
export class ViewWalk {
  private readonly pending = new Set()
  private themes: ('light' | 'dark')[] = ['light', 'dark']

  constructor(private readonly page: Page) {
    page.on('request', (request) => this.pending.add(request))
    page.on('requestfinished', (request) => this.pending.delete(request))
    page.on('requestfailed', (request) => this.pending.delete(request))
  }

  language = () => this.page.locator('html').getAttribute('lang')

  private nextFrame = () =>
    this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))))

  async settle() {
    for (let quiet = 0; quiet < 2; quiet = this.pending.size === 0 ? quiet + 1 : 0) {
      await this.nextFrame()
      await this.page.waitForTimeout(QUIET_MS)
    }
  }

  async open(route: string) {
    await this.page.evaluate((hash) => (location.hash = hash), route)
    await this.settle()
  }

  /** A theme changes only colours, so the second is checked only for contrast. The next view starts in it. */
  async inspect(name: string) {
    await this.settle()
    const { page, themes } = this
    const language = await this.language()
    const faults = [...(await clippedText(page)), ...(language === 'en' ? [] : await englishProse(page))]
    const folder = process.env.PIPESCOPE_SCREENSHOTS
    for (const colorScheme of themes) {
      await page.emulateMedia({ colorScheme })
      await this.nextFrame()
      faults.push(...(await axeFindings(page, colorScheme === themes[0] ? undefined : ['color-contrast'])))
      const file = `${language}-${colorScheme}-${name.replace(/\W+/g, '-')}.png`
      if (folder) await page.screenshot({ path: join(folder, file) })
    }
    themes.reverse()
    expect.soft(faults, name).toEqual([])
  }

  /** The first group of radio buttons or tabs chooses between the parts of a view. */
  async inspectWithParts(name: string) {
    await this.inspect(name)
    const choices = this.page.locator(PARTS).first().locator('label, [role=tab]')
    for (let at = 1; at < (await choices.count()); at++) {
      await choices.nth(at).dispatchEvent('click')
      await this.inspect(`${name} ${at}`)
    }
  }

  async inspectDialog(name: string) {
    await this.page.getByRole('dialog').waitFor()
    await this.inspect(name)
    await this.page.keyboard.press('Escape')
    await this.page.getByRole('dialog').waitFor({ state: 'hidden' })
  }
}
