import { randomUUID } from 'node:crypto'
import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join, relative, resolve, sep } from 'node:path'
import { InputError, messageOf } from '@engine/errors'
import { builtInKernelIds } from '../catalog/kernel-files'
import { isFile } from '../catalog/text-file'
import { resourcesFolder } from '../locations'

const RELATIVE_IMPORT = /(?<=\b(?:from|import)\s*['"])\.\.?\/[^'"\n]*/g

export function fileOfKernel(idOrPath: string): string {
  return builtInKernelIds().includes(idOrPath)
    ? join(resourcesFolder, 'kernels', `${idOrPath}.ts`)
    : resolve(idOrPath)
}

/** The text with its imports leading to the same files from another place. */
export function movedText(text: string, fromFile: string, toFile: string): string {
  if (dirname(fromFile) === dirname(toFile)) return text
  return text.replaceAll(RELATIVE_IMPORT, (specifier) => {
    const path = relative(dirname(toFile), resolve(dirname(fromFile), specifier)).replaceAll(sep, '/')
    return path.startsWith('../') ? path : `./${path}`
  })
}

/** Writes beside the file and then renames, so that a failure leaves what was there. A file keeps its line ends. */
export function saveKernelFile(path: string, text: string): void {
  if (!/\.[jt]s$/.test(path))
    throw new InputError(`The name of a kernel file ends in .ts or .js, unlike ${path}.`)
  const exists = isFile(path)
  const target = exists ? realpathSync(path) : path
  if (target.startsWith(resourcesFolder + sep))
    throw new InputError(`${path} is among the built-in kernels. Save your copy somewhere else.`)
  const partial = `${target}.${randomUUID().slice(0, 8)}.part`
  try {
    const hasCrLf = exists && readFileSync(target).includes('\r\n')
    writeFileSync(
      partial,
      hasCrLf ? text.replaceAll('\n', '\r\n') : text,
      exists ? { mode: statSync(target).mode } : {},
    )
    renameSync(partial, target)
  } catch (error) {
    if (isFile(partial)) rmSync(partial)
    throw new InputError(`Cannot write ${path}: ${messageOf(error).replace(/, \w+ '.*/, '')}.`)
  }
}
