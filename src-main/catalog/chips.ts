import { globSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { resolveChip, type ChipFile, type Overrides } from '@engine/chips/resolve'
import type { Chip } from '@engine/chips/schema'
import { InputError, messageOf, unknownName } from '@engine/errors'
import { resourcesFolder } from '../locations'
import { isFile, readTextFile } from './text-file'

function filesById(pattern: string): Map<string, string> {
  const files = globSync(pattern, { cwd: resourcesFolder }).sort()
  return new Map(files.map((file) => [basename(file, '.json'), join(resourcesFolder, file)]))
}

const builtInChips = filesById('{chips,topologies}/*.json')
/** Bases and examples can be extended and named, but are not listed. */
const allBuiltIn = filesById('{chips,topologies}/**/*.json')

function readChipFile(idOrPath: string, from?: ChipFile): ChipFile {
  const path = allBuiltIn.get(idOrPath) ?? resolve(from ? dirname(from.path) : '.', idOrPath)
  if (!isFile(path)) {
    if (/[\\/]|\.json$/.test(idOrPath)) throw new InputError(`There is no chip file ${path}.`)
    throw unknownName(from ? `chip to extend in ${from.path}:` : 'chip', idOrPath, builtInChips.keys())
  }
  const text = readTextFile(path)
  try {
    return { path, content: JSON.parse(text) }
  } catch (error) {
    throw new InputError(`${path} is not valid JSON: ${messageOf(error)}.`)
  }
}

export const builtInChipIds = (): string[] => [...builtInChips.keys()]

export const isBuiltInChip = (id: string): boolean => allBuiltIn.has(id)

/** A built-in chip by its id, or a user's chip file by its path. */
export function loadChip(idOrPath: string, overrides?: Overrides): Chip {
  return resolveChip(idOrPath, readChipFile, overrides)
}
