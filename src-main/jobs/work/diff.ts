import { diffRuns, type DiffOptions, type RunDiff } from '@engine/analysis/diff/diff'
import type { JobContext } from '../job'

/** Each run after the first against the first. */
export default function diffJob(
  { runs, ...options }: { runs: string[] } & DiffOptions,
  context: JobContext,
): RunDiff[] {
  const [baseline, ...others] = runs.map((run) => context.store.open(run))
  return others.map((other, at) => {
    context.progress('Comparing', at / others.length)
    return diffRuns(baseline, other, options)
  })
}
