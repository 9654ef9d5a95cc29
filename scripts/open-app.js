// Opens the desktop window, or says why it cannot and serves the same app to a browser.
import { spawnSync } from 'node:child_process'

const FETCH_TIMEOUT_MS = 180_000

function findElectron() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return { obstacle: 'There is no display' }
  }
  console.error('Looking for Electron; the first start downloads it...')
  const lookup = spawnSync(process.execPath, ['-p', "require('electron')"], {
    encoding: 'utf8',
    timeout: FETCH_TIMEOUT_MS,
  })
  if (lookup.status !== 0) return { obstacle: "Electron's binary could not be downloaded" }
  return { binary: lookup.stdout.trim().split('\n').at(-1) }
}

const flags = process.argv.slice(2)
const storeFlags = flags.includes('--store') ? flags.slice(flags.indexOf('--store')).slice(0, 2) : []
let { binary, obstacle } = findElectron()
if (binary) {
  const { status, signal } = spawnSync(binary, ['.', ...flags], { stdio: 'inherit' })
  if (status === 0 || signal === 'SIGINT' || signal === 'SIGTERM') process.exit(0)
  obstacle = `Electron ended with ${signal ?? `exit code ${status}`}`
}
console.error(`${obstacle}, so Pipescope is served to your browser instead.`)
const { main } = await import('../out/main/cli.js')
await main(['examples', '--starters', ...storeFlags])
process.exitCode = await main(['serve', ...flags])
