import { globSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { InputError, unknownName } from '@engine/errors'
import type { SourceFile } from '@engine/run/steps'
import { resourcesFolder } from '../locations'
import { isFile, readTextFile } from './text-file'

const kernelsFolder = join(resourcesFolder, 'kernels')

/** Files in deeper folders are libraries that kernels import. */
export function builtInKernelIds(): string[] {
  return globSync('*/*.ts', { cwd: kernelsFolder })
    .map((file) => file.replaceAll('\\', '/').slice(0, -'.ts'.length))
    .sort()
}

/** Also true of an unlisted kernel in a deeper folder. */
export const isBuiltInKernel = (id: string): boolean =>
  /^[\w-]+(\/[\w-]+)+$/.test(id) && isFile(join(kernelsFolder, `${id}.ts`))

/** Built-in files go by their path below the kernels folder, so that a run reads the same on every machine. */
function readSource(path: string): SourceFile {
  const isBuiltIn = path.startsWith(kernelsFolder)
  return {
    path: isBuiltIn ? path.slice(kernelsFolder.length + 1).replaceAll('\\', '/') : path,
    text: readTextFile(path),
  }
}

export function readImport(specifier: string, from: SourceFile): SourceFile {
  const base = resolve(kernelsFolder, dirname(from.path), specifier)
  const path = [base, `${base}.ts`, base.replace(/\.js$/, '.ts'), `${base}.js`].find(isFile)
  if (!path) throw new InputError(`Cannot import "${specifier}": there is no such file.`)
  return readSource(path)
}

/** The text of a built-in kernel or of a user's file. Reading it runs nothing. */
export function readKernelSource(idOrPath: string): SourceFile {
  if (isBuiltInKernel(idOrPath)) return readSource(join(kernelsFolder, `${idOrPath}.ts`))
  if (isFile(idOrPath)) return readSource(resolve(idOrPath))
  if (/\.[cm]?[jt]s$/.test(idOrPath)) throw new InputError(`There is no kernel file ${resolve(idOrPath)}.`)
  throw unknownName('kernel', idOrPath, builtInKernelIds())
}
