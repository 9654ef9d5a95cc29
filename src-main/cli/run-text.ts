import type { ListedRun } from '../store/store'
import { sections } from './text'

/** A part of a run's summary for people, if the run has it. Each file in `run-sections/` exports one. */
export type RunSection = (run: ListedRun) => string | false | undefined

const runSections = import.meta.glob<RunSection>('./run-sections/*.ts', { eager: true, import: 'default' })

/** Sections appear in order of file name. */
export function describeRun(run: ListedRun): string {
  const chip = run.chip ? `, ${run.chip}${run.chipInferred ? ' (inferred)' : ''}` : ''
  return sections(
    `${run.run}  ${run.name} (${run.origin}${chip})`,
    ...Object.values(runSections).map((section) => section(run)),
  )
}
