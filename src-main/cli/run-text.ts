import type { ListedRun } from '../store/store'
import { sections, table } from './text'

/** A run's summary for people. */
export function describeRun(run: ListedRun): string {
  const chip = run.chip && `, ${run.chip}${run.chipInferred ? ' (inferred)' : ''}`
  return sections(
    `${run.run}  ${run.name} (${run.origin}${chip ?? ''})`,
    table(
      ['duration us', 'slices', 'flows', 'tasks', 'task us'],
      [[run.durationUs, run.slices, run.flows, run.tasks, run.taskUs]],
    ),
    run.repairs.length > 0 &&
      table(
        ['repair', 'count', ''],
        run.repairs.map(({ kind, count, message }) => [kind, count, message]),
      ),
  )
}
