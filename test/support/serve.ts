import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { packageRoot } from '@main/locations'

const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
export const chromiumPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => CHROMIUM_NAMES.map((name) => join(folder, name)))
  .find((file) => existsSync(file))

/** The built `pipescope serve`. */
export async function serve(store: string) {
  const server = spawn(
    process.execPath,
    [join(packageRoot, 'bin/pipescope.js'), 'serve', '--json', '--store', store],
    {
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  )
  const exited = once(server, 'exit')
  let printed = ''
  for await (const chunk of server.stdout.iterator({ destroyOnReturn: false })) {
    if ((printed += chunk).trimEnd().endsWith('}')) break
  }
  const address: { url: string; port: number; token: string } = JSON.parse(printed)
  return {
    ...address,
    async stop() {
      server.kill('SIGINT')
      await exited
    },
  }
}
