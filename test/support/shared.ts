import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { describe } from 'vitest'

export const sharedPath = (...path: string[]) => resolve(import.meta.dirname, '../../../shared', ...path)

/** A suite that needs the public captures beside the checkout, and says so where they are absent. */
export function describeWithShared(name: string, suite: () => void) {
  if (existsSync(sharedPath('profiles'))) return describe(name, suite)
  console.warn(`Skipped, because ../shared is absent: ${name}`)
  return describe.skip(name, suite)
}
