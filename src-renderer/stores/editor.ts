import { defineStore } from 'pinia'
import { computed, ref, shallowRef, watch } from 'vue'
import type { ProfileRequest } from '@engine/profiling/profile'
import type { ResultOf } from '@main/workbench/api'
import type { Draft } from '@main/workbench/calls/editor'
import type { CallOptions } from '@main/workbench/protocol'
import { call } from '../api'
import { regionalLocale, t } from '../i18n'
import { useAction, useCall } from '../use-call'
import { useRuns } from './runs'

const LAST_KERNEL = 'editor.kernel'

/** The kernel in the editor and its runs. Every change goes to the store, so that it outlives the window. */
export const useEditor = defineStore('editor', () => {
  const runs = useRuns()
  const opened = shallowRef<Omit<ResultOf<'openDraft'>, 'draft'>>()
  const draft = ref<Draft>({ settings: {}, runs: [] })

  const text = computed({
    get: () => draft.value.edit?.text ?? opened.value?.file.text ?? '',
    set(now) {
      const fileText = opened.value!.file.text
      const startedFrom = draft.value.edit?.startedFrom ?? fileText
      draft.value.edit = now === fileText ? undefined : { text: now, startedFrom }
    },
  })
  const request = computed(
    (): ProfileRequest | undefined =>
      opened.value && {
        ...draft.value.settings,
        kernel: opened.value.kernel,
        source: draft.value.edit && text.value,
      },
  )

  // One after another, so that an older draft never lands on a newer one.
  let kept: Promise<unknown> = Promise.resolve()
  const keeping = useCall('keepDraft')
  watch(
    draft,
    (now) => {
      const input = { kernel: opened.value!.kernel, draft: now }
      kept = kept.then(() => keeping.run(input))
    },
    { deep: true },
  )

  /** Without a kernel: the one that was last open, or else the first built-in one. */
  const opening = useAction(async (wanted: string | undefined, options) => {
    await kept
    const last = wanted || (await call('getPreference', { key: LAST_KERNEL })).value
    const kernel = last || (await call('listKernels', {}, options))[0].id
    const { draft: left, ...file } = await call('openDraft', { kernel }, options)
    if (file.kernel !== opened.value?.kernel) profiling.cancel()
    opened.value = file
    draft.value = left
    await call('setPreference', { key: LAST_KERNEL, value: file.kernel })
  })

  const profiling = useAction(async (wanted: ProfileRequest, options: CallOptions) => {
    const time = new Date().toLocaleTimeString(regionalLocale())
    const name = wanted.source && t('editor.runName', { kernel: wanted.kernel.replace(/^.*[\\/]/, ''), time })
    const { run } = await call('profile', { ...wanted, name: name || undefined }, options)
    await runs.refresh()
    let last = draft.value.runs.findLast((id) => runs.find(id))
    // A first edit is held against the file as it is, if that runs with the same settings.
    if (!last && wanted.source)
      last = await call('profile', { ...wanted, source: undefined }, options).then(
        (made) => made.run,
        () => undefined,
      )
    if (opened.value?.kernel === wanted.kernel) draft.value.runs = last ? [last, run] : [run]
    await runs.refresh()
  })

  const saving = useAction(async ({ path, overwrite }: { path: string; overwrite?: boolean }) => {
    await kept
    const [kernel, savedText] = [opened.value!.kernel, text.value]
    const result = await call('saveDraft', { kernel, draft: draft.value, path, overwrite })
    if (!result.saved) return result
    const typedSince = text.value === savedText ? undefined : text.value
    await opening.run(result.path)
    if (typedSince !== undefined) text.value = typedSince
    return result
  })

  return { opened, draft, text, request, opening, keeping, profiling, saving }
})
