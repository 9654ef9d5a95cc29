import { alignRuns, type AlignedRuns } from '@engine/analysis/diff/counterparts'
import { driftOf, type Drift } from '@engine/analysis/diff/drift'
import type { JobContext } from '../job'

export default function alignRunsJob(
  {
    baseline,
    run,
    group,
    from,
    limit,
  }: { baseline: string; run: string; group?: string; from: number; limit: number },
  { store }: JobContext,
): AlignedRuns & { total: number; drift: Drift[] } {
  const { pairs, ...aligned } = alignRuns([store.open(baseline), store.open(run)], group)
  return { ...aligned, total: pairs.length, drift: driftOf(pairs), pairs: pairs.slice(from, from + limit) }
}
