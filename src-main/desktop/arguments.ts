import { resolve } from 'node:path'
import { parseArgs } from 'node:util'

/** Chromium adds switches of its own, and outside a package the first argument is the app's folder. */
export function parseLaunch(
  argv: string[],
  isPackaged: boolean,
  cwd: string,
): { store?: string; paths: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { store: { type: 'string' } },
    strict: false,
  })
  return {
    store: typeof values.store === 'string' ? resolve(cwd, values.store) : undefined,
    paths: positionals.slice(isPackaged ? 0 : 1).map((path) => resolve(cwd, path)),
  }
}
