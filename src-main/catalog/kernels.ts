import { resolve } from 'node:path'
import type { Chip } from '@engine/chips/schema'
import { loadKernel, type LoadedKernel } from '@engine/dialects/load-kernel'
import type { ProfileRequest } from '@engine/profiling/profile'
import type { Kernel } from '@engine/program/kernel'
import { builtInChipIds, isBuiltInChip, loadChip } from './chips'
import { isBuiltInKernel, readImport, readKernelSource } from './kernel-files'
import { isFile } from './text-file'

/** Runs the file's top level, so call it in a watched job. `source` stands in for the file's text. */
export function openKernel(idOrPath: string, source?: string): LoadedKernel {
  const isOnDisk = isBuiltInKernel(idOrPath) || isFile(idOrPath)
  const file =
    source === undefined || isOnDisk ? readKernelSource(idOrPath) : { path: resolve(idOrPath), text: source }
  return loadKernel({ ...file, text: source ?? file.text }, readImport)
}

/** The kernel's own list, or else every built-in chip of its family. */
export function chipsOf({ chips, family }: Kernel): string[] {
  return chips.length > 0 ? chips : builtInChipIds().filter((id) => loadChip(id).family === family)
}

/** The kernel and the chip that a request names, and the request with its paths made absolute. */
export function openRequest(given: ProfileRequest): {
  loaded: LoadedKernel
  chip: Chip
  request: ProfileRequest
} {
  const loaded = openKernel(given.kernel, given.source)
  const chipName = given.chip ?? chipsOf(loaded.kernel)[0]
  const chip = loadChip(chipName, given.overrides)
  const kernel = isBuiltInKernel(given.kernel) ? given.kernel : resolve(given.kernel)
  return {
    loaded,
    chip,
    request: { ...given, kernel, chip: isBuiltInChip(chipName) ? chipName : resolve(chipName) },
  }
}
