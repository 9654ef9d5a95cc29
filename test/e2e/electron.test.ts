import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { _electron } from 'playwright-core'
import { expect, test } from 'vitest'
import { packageRoot } from '@main/locations'
import { scratchStore } from '../support/scratch'

/** Looks at the files, because importing the package would start a download. */
function findElectron() {
  const folder = join(packageRoot, 'node_modules/electron')
  const pointer = join(folder, 'path.txt')
  const binary = existsSync(pointer) && join(folder, 'dist', readFileSync(pointer, 'utf8').trim())
  if (!binary || !existsSync(binary)) return { obstacle: 'its binary is not installed' }
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { obstacle: 'there is no display' }
  return { binary }
}

const { binary, obstacle } = findElectron()
if (obstacle) console.warn(`Skipped, because ${obstacle}: the smoke test of real Electron`)

test.skipIf(obstacle)('the desktop window shows an example run, over IPC and without Node', async () => {
  const app = await _electron.launch({
    executablePath: binary,
    args: [packageRoot, '--store', scratchStore()],
  })
  try {
    const page = await app.firstWindow()
    await page.getByRole('table', { name: 'Library' }).getByRole('link').first().click({ timeout: 120_000 })
    await page.getByRole('link', { name: 'Timeline' }).click()
    await page.locator('[aria-busy=false]').waitFor()
    expect(await page.evaluate('[typeof pipescopeDesktop, typeof require]')).toEqual(['object', 'undefined'])
  } finally {
    await app.close()
  }
})
