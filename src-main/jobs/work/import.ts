import type { RunId } from '@engine/run/run'
import { importRuns, type ImportSource } from '../../import/import-runs'
import type { JobContext } from '../job'

export default async function importJob(
  { sources, scratchFolder }: { sources: ImportSource[]; scratchFolder: string },
  context: JobContext,
): Promise<RunId[]> {
  const runs = await importRuns(sources, scratchFolder, context.progress)
  context.progress('Storing')
  return context.store.save(runs)
}
