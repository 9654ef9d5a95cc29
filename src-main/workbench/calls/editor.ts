import { resolve } from 'node:path'
import { z } from 'zod'
import { builtInKernelIds, readKernelSource } from '../../catalog/kernel-files'
import { isFile, readTextFile } from '../../catalog/text-file'
import { fileOfKernel, movedText, saveKernelFile } from '../../editor/save-kernel'
import { call } from '../api'
import { profileRequest } from '../profile-request'

const kernel = z.string().min(1)

/** What the editor holds for one kernel. */
const draft = z.object({
  /** Absent while the text is the file's own. `startedFrom` is the file's text when the edits began. */
  edit: z.object({ text: z.string(), startedFrom: z.string() }).optional(),
  settings: profileRequest.omit({ kernel: true, source: true }),
  /** The last run, after the one before it. */
  runs: z.array(z.string()),
})
export type Draft = z.output<typeof draft>

const idOf = (idOrPath: string): string =>
  builtInKernelIds().includes(idOrPath) ? idOrPath : resolve(idOrPath)
const settingOf = (idOrPath: string): string => `draft.${idOf(idOrPath)}`

export const calls = {
  /** A kernel's text, and the draft that was left for it. It runs nothing. A draft outlives its file. */
  openDraft: call(z.object({ kernel }), ({ kernel }, { store }) => {
    const kept = JSON.parse(store.setting(settingOf(kernel)) ?? '{ "settings": {}, "runs": [] }') as Draft
    const isBuiltIn = builtInKernelIds().includes(kernel)
    const isGone = kept.edit && !isBuiltIn && !isFile(kernel)
    const file = isGone ? { path: resolve(kernel), text: '' } : readKernelSource(kernel)
    const stored = new Set(store.list().map(({ run }) => run))
    return {
      kernel: idOf(kernel),
      isBuiltIn,
      file,
      draft: { ...kept, runs: kept.runs.filter((run) => stored.has(run)) },
    }
  }),

  keepDraft: call(z.object({ kernel, draft }), ({ kernel, draft }, { store }) =>
    store.setSetting(settingOf(kernel), JSON.stringify(draft)),
  ),

  /**
   * Writes the text of `kernel` to `path`, whose draft takes over the settings and the runs.
   * Without `overwrite`, it saves nothing over a file that the edits did not start from.
   */
  saveDraft: call(
    z.object({ kernel, draft, path: z.string().min(1), overwrite: z.boolean().default(false) }),
    ({ kernel, draft: { edit, ...rest }, overwrite, ...input }, { store }) => {
      const path = resolve(input.path)
      const text = movedText(edit?.text ?? readKernelSource(kernel).text, fileOfKernel(kernel), path)
      const isOwnFile = path === fileOfKernel(kernel)
      const replaceable = [text, isOwnFile ? edit?.startedFrom : undefined]
      if (!overwrite && isFile(path) && !replaceable.includes(readTextFile(path)))
        return { path, saved: false }
      saveKernelFile(path, text)
      store.setSetting(settingOf(path), JSON.stringify(rest))
      return { path, saved: true }
    },
  ),
}

type EditorCalls = typeof calls
declare module '../api' {
  interface Api extends EditorCalls {}
}
