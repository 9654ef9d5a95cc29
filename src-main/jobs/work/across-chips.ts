import { acrossChips, type CommonOperator } from '@engine/tuning/estimate/across-chips'
import { builtInChipIds } from '../../catalog/chips'
import { openCatalog } from '../../catalog/open-catalog'
import type { JobContext } from '../job'

export default function acrossChipsJob(
  input: CommonOperator,
  context: JobContext,
): ReturnType<typeof acrossChips> {
  const catalog = openCatalog()
  const chips = builtInChipIds().filter((id) => !('member' in catalog.chip(id)))
  return context.watched(() => acrossChips(input, chips, catalog, context.progress))
}
