import { defineStore } from 'pinia'
import { useRouter } from 'vue-router'
import { call } from '../api'
import { runRoute } from '../routes'
import { useAction } from '../use-call'
import { filesWithin, upload, type PickedFile } from '../views/import/upload'
import { useRecentPaths } from './recent-paths'
import { useRuns } from './runs'

/** Paths on the workbench's machine, or files and dropped entries on the browser's. */
export type ImportSource = { paths: string[] } | { files: PickedFile[] } | { entries: FileSystemEntry[] }

/** An import carries on while other pages are open. */
export const useImports = defineStore('imports', () => {
  const router = useRouter()
  const runs = useRuns()
  const recent = useRecentPaths()

  const importing = useAction(async (source: ImportSource, options) => {
    if ('paths' in source) return call('importPaths', source, options)
    const files = 'files' in source ? source.files : await filesWithin(source.entries)
    return call('importUpload', { uploadId: await upload(files, options) }, options)
  })

  async function start(source: ImportSource): Promise<void> {
    await router.push('/import')
    // A stray drop must not end a long import.
    if (importing.running) return
    importing.value = undefined
    const imported = await importing.run(source)
    if (imported && 'paths' in source) recent.add(source.paths)
    await runs.refresh()
    if (imported?.runs.length === 1 && router.currentRoute.value.path === '/import')
      await router.push(runRoute(imported.runs[0].run))
  }

  return { importing, start }
})
