import { spawnSync } from 'node:child_process'
import { resolve } from 'node:path'
import { expect } from 'vitest'
import { scratchStore } from './scratch'

export const CLI = resolve(import.meta.dirname, '../../bin/pipescope.js')

/** The built command line, on a store of its own. */
export function commandLine(store = scratchStore()) {
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [CLI, ...args, '--store', store], { encoding: 'utf8', maxBuffer: 1 << 30 })
  return {
    store,
    run,
    json(...args: string[]) {
      const { status, stdout, stderr } = run(...args, '--json')
      expect(status, stderr).toBe(0)
      return JSON.parse(stdout)
    },
    /** Expects exit code 2 with no stack trace, and returns the message. */
    refusal(...args: string[]) {
      const { status, stderr } = run(...args)
      expect(status, stderr).toBe(2)
      expect(stderr).not.toMatch(/^\s+at /m)
      return stderr
    },
  }
}
