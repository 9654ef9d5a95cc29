import type { Run, RunId } from '@engine/run/run'
import { regroup } from '../../import/bundle/regroup'
import { importRuns, type ImportSource } from '../../import/import-runs'
import type { JobContext } from '../job'

/** What a capture knows about its output, and the files do not say. */
interface Captured {
  name?: string
  facts: Record<string, string>
  warnings: string[]
}

function addCaptured(runs: Run[], { name, facts, warnings }: Captured): void {
  for (const { summary, parts } of runs) {
    if (name) summary.name = runs.length === 1 ? name : `${name}: ${summary.name}`
    summary.warnings.unshift(...warnings)
    Object.assign(parts.capture?.facts ?? {}, facts)
  }
}

export default async function importJob(
  {
    sources,
    scratchFolder,
    captured,
  }: { sources: ImportSource[]; scratchFolder: string; captured?: Captured },
  context: JobContext,
): Promise<RunId[]> {
  // A store that cannot be opened should fail before the reading, not after it.
  const { store } = context
  const runs = await importRuns(sources, scratchFolder, context.progress, store.file)
  if (captured) addCaptured(runs, captured)
  regroup(runs, [...store.list(), ...store.listTrash()])
  context.progress('Storing')
  return store.save(runs)
}
