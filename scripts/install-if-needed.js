// Lets `npm start` and `npm test` work in a fresh clone, and after the lock file changes.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'

const packagesIn = (file) => JSON.parse(readFileSync(file, 'utf8')).packages
const installedList = 'node_modules/.package-lock.json'
const installed = existsSync(installedList) ? packagesIn(installedList) : {}
const outdated = Object.entries(packagesIn('package-lock.json')).some(
  ([path, wanted]) => path && !wanted.optional && installed[path]?.version !== wanted.version,
)

if (outdated) {
  console.error('Installing dependencies...')
  const { status } = spawnSync('npm ci --include=dev --loglevel=error', { stdio: 'inherit', shell: true })
  process.exit(status ?? 1)
}
