import envPaths from 'env-paths'
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'

function findPackageRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json')) || dirname(folder) === folder) return folder
  return findPackageRoot(dirname(folder))
}

export const packageRoot = findPackageRoot(import.meta.dirname)
export const resourcesFolder = join(packageRoot, 'resources')
export const rendererFolder = join(packageRoot, 'out', 'renderer')
export const preloadFile = join(packageRoot, 'out', 'preload', 'preload.cjs')
export const workerFile = join(packageRoot, 'out', 'main', 'worker.js')

/** The window and the command line share this store. */
export function defaultStoreFile(): string {
  return process.env.PIPESCOPE_STORE ?? join(envPaths('pipescope', { suffix: '' }).data, 'store.sqlite')
}
