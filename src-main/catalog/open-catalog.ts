import type { Chip } from '@engine/chips/schema'
import type { LoadedKernel } from '@engine/dialects/load-kernel'
import type { Catalog } from '@engine/tuning/accuracy/time-request'
import { loadChip } from './chips'
import { openKernel } from './kernels'

/** Reads each kernel and chip once. Opening a kernel runs it, so use this in a watched job. */
export function openCatalog(): Catalog {
  const kernels = new Map<string, LoadedKernel>()
  const chips = new Map<string, Chip>()
  return {
    kernel(id) {
      if (!kernels.has(id)) kernels.set(id, openKernel(id))
      return kernels.get(id)!
    },
    chip(id, overrides) {
      const key = JSON.stringify([id, overrides])
      if (!chips.has(key)) chips.set(key, loadChip(id, overrides))
      return chips.get(key)!
    },
  }
}
