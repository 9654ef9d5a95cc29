import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest'
import { commandLine } from './cli'
import { chromiumPath, serve } from './serve'

const PATIENCE_MS = 60_000

/** `expect.poll`, with time enough for a busy machine. */
export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: PATIENCE_MS })

/** The app in Chromium at 1280x800, on a store of its own. `cli` works on the same store. */
function appInBrowser() {
  const problems: string[] = []
  let browser, server
  const app = {
    cli: commandLine(),
    page: undefined as import('playwright-core').Page,
    /** Loads the app afresh at a route, such as `/runs/r1/timeline`. */
    async goto(route: string) {
      await app.page.goto('about:blank')
      await app.page.goto(`${server.url}#${route}`)
    },
    /** Stops the server and starts another on the same store. */
    async restart() {
      await app.page.goto('about:blank')
      await server.stop()
      server = await serve(app.cli.store)
      await app.goto('/')
    },
    /** Saves `<name>-light.png` and `<name>-dark.png` if PIPESCOPE_SCREENSHOTS names a folder. */
    async screenshot(name: string) {
      const folder = process.env.PIPESCOPE_SCREENSHOTS
      if (!folder) return
      for (const colorScheme of ['dark', 'light'] as const) {
        await app.page.emulateMedia({ colorScheme })
        await app.page.waitForTimeout(600)
        await app.page.screenshot({ path: join(folder, `${name}-${colorScheme}.png`) })
      }
    },
  }

  beforeAll(async () => {
    server = await serve(app.cli.store)
    browser = await chromium.launch({ executablePath: chromiumPath })
    app.page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
    app.page.setDefaultTimeout(PATIENCE_MS)
    app.page.on('pageerror', (error) => problems.push(error.stack ?? error.message))
    app.page.on('console', (message) => message.type() === 'error' && problems.push(message.text()))
  })
  afterEach(() => expect(problems.splice(0), 'errors in the console').toEqual([]))
  afterAll(async () => {
    await browser?.close()
    await server?.stop()
  })
  return app
}

/** A suite that drives the built app. A console error fails the test. Says so where there is no Chromium. */
export function describeInBrowser(name: string, suite: (app: ReturnType<typeof appInBrowser>) => void) {
  if (chromiumPath) return describe(name, () => suite(appInBrowser()))
  console.warn(`Skipped, because no Chromium is on the PATH: ${name}`)
  return describe.skip(name, () => suite(appInBrowser()))
}
