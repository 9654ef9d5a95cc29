#!/usr/bin/env node
import { spawn } from 'node:child_process'
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const REQUIRED_NODE_MAJOR = 24
const entry = new URL('../out/main/cli.js', import.meta.url)

function fail(message) {
  console.error(`pipescope: ${message}`)
  process.exit(2)
}

function bundledNode() {
  try {
    const require = createRequire(import.meta.url)
    const binary = join(dirname(require.resolve('node/package.json')), require('node/package.json').bin.node)
    return [binary, `${binary}.exe`].find(existsSync)
  } catch {
    return undefined
  }
}

if (!existsSync(entry)) fail('this checkout is not built yet. Run "npm install && npm run build".')

if (Number.parseInt(process.versions.node) >= REQUIRED_NODE_MAJOR) {
  const { main } = await import(entry.href)
  process.exitCode = await main(process.argv.slice(2))
} else {
  // The SQLite binding crashes older versions of Node, so hand over to the one that was installed with us.
  const binary =
    bundledNode() ?? fail(`Node ${REQUIRED_NODE_MAJOR} is needed, and the "node" package is not installed.`)
  const child = spawn(binary, process.argv.slice(1), {
    stdio: 'inherit',
    env: { ...process.env, PIPESCOPE_LAUNCHER_PID: String(process.pid) },
  })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal))
  child.on('exit', (code) => process.exit(code ?? 1))
}
