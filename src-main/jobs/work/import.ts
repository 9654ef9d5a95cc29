import type { RunId } from '@engine/run/run'
import { regroup } from '../../import/bundle/regroup'
import { importRuns, type ImportSource } from '../../import/import-runs'
import type { JobContext } from '../job'

export default async function importJob(
  { sources, scratchFolder }: { sources: ImportSource[]; scratchFolder: string },
  context: JobContext,
): Promise<RunId[]> {
  // A store that cannot be opened should fail before the reading, not after it.
  const { store } = context
  const runs = await importRuns(sources, scratchFolder, context.progress, store.file)
  regroup(runs, [...store.list(), ...store.listTrash()])
  context.progress('Storing')
  return store.save(runs)
}
