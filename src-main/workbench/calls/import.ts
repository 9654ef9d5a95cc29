import { resolve } from 'node:path'
import { z } from 'zod'
import type { ImportSource } from '../../import/import-runs'
import { withScratchFolder } from '../../import/scratch'
import { consumeUpload, discardUploads } from '../../import/uploads'
import type importJob from '../../jobs/work/import'
import type { ListedRun } from '../../store/store'
import { call, type CallContext } from '../api'

/** Stores all of the runs or none. */
async function importSources(sources: ImportSource[], context: CallContext): Promise<{ runs: ListedRun[] }> {
  const ids = await withScratchFolder((scratchFolder) =>
    context.jobs.run<typeof importJob>('import', { sources, scratchFolder }, context),
  )
  return { runs: ids.map((id) => context.store.summary(id)) }
}

const upload = z.object({ uploadId: z.string() })

export const calls = {
  importPaths: call(z.object({ paths: z.array(z.string().min(1)).min(1) }), ({ paths }, context) =>
    importSources(
      paths.map((path) => resolve(path)),
      context,
    ),
  ),

  /** Imports what was posted to `/upload/<uploadId>/`, and removes it. */
  importUpload: call(upload, ({ uploadId }, context) =>
    consumeUpload(uploadId, (files) => importSources([files], context)),
  ),

  /** For an upload that is given up before its import. */
  discardUpload: call(upload, ({ uploadId }) => discardUploads([uploadId])),
}

type ImportCalls = typeof calls
declare module '../api' {
  interface Api extends ImportCalls {}
}
