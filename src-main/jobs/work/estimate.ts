import { resolve } from 'node:path'
import { InputError } from '@engine/errors'
import { estimate, type Estimate } from '@engine/tuning/estimate/estimate'
import type { CacheMode } from '@engine/tuning/estimate/schedule'
import { notValidated, trustOf, type Trust } from '@engine/tuning/accuracy/trust'
import { builtInChipIds, isBuiltInChip } from '../../catalog/chips'
import { openCatalog } from '../../catalog/open-catalog'
import type { JobContext } from '../job'

export default function estimateJob(
  input: { run: string; chip?: string; cache: CacheMode },
  context: JobContext,
): Estimate & { run: string; trust: Trust } {
  const run = context.store.open(input.run)
  const name = input.chip ?? builtInChipIds().find((id) => id === run.summary.chip)
  if (name === undefined)
    throw new InputError(
      `Run ${run.id} names no built-in chip. Choose one of: ${builtInChipIds().join(', ')}.`,
    )
  const catalog = openCatalog()
  const chip = catalog.chip(name)
  const chipName = isBuiltInChip(name) ? name : resolve(name)
  const result = estimate(run, { chip, chipName, cache: input.cache }, catalog, context.progress)
  const trust = isBuiltInChip(name)
    ? trustOf(chip, [...new Set(result.requests.map(({ kernel }) => kernel))])
    : notValidated('the chip comes from your own file')
  return { run: run.id, trust, ...result }
}
