import { refThrottled } from '@vueuse/core'
import { defineStore } from 'pinia'
import { computed, reactive, ref } from 'vue'
import type { CaptureRequest, CaptureTarget } from '@main/capture/request'
import { call } from '../api'
import { useAction } from '../use-call'
import { useRuns } from './runs'

const KEPT_LOG_LINES = 2000
const LOG_REFRESH_MS = 100

const linesOf = (text: string): string[] => text.split('\n').filter((line) => line !== '')

/** The form, and a capture that carries on while other pages are open. */
export const useCapturing = defineStore('capturing', () => {
  const runs = useRuns()
  const id = ref(crypto.randomUUID())
  const target = ref<CaptureTarget>({})
  const form = reactive({
    mode: 'msprof' as CaptureRequest['mode'],
    program: '',
    args: '',
    metrics: '',
    kernelName: '',
    launchCount: '',
    socVersion: '',
    flags: '',
  })

  const filledTarget = computed((): CaptureTarget =>
    Object.fromEntries(Object.entries(target.value).filter(([, value]) => value)),
  )
  const request = computed((): CaptureRequest => ({
    id: id.value,
    target: filledTarget.value,
    mode: form.mode,
    program: form.program,
    args: linesOf(form.args),
    flags: linesOf(form.flags),
    metrics: form.metrics || undefined,
    ...(form.mode !== 'msprof' && {
      kernelName: form.kernelName || undefined,
      launchCount: form.launchCount ? Number(form.launchCount) : undefined,
    }),
    ...(form.mode === 'simulator' && { socVersion: form.socVersion || undefined }),
  }))

  let lines: string[] = []
  const lineCount = ref(0)
  const shownCount = refThrottled(lineCount, LOG_REFRESH_MS)
  const log = computed(() => (shownCount.value > 0 ? lines.slice(-KEPT_LOG_LINES).join('\n') : ''))

  const capturing = useAction(async (wanted: CaptureRequest, { signal, onProgress }) => {
    lines = []
    lineCount.value = 0
    try {
      return await call('capture', wanted, {
        signal,
        onProgress({ logLine, ...progress }) {
          if (logLine === undefined) return onProgress?.(progress)
          if (lines.push(logLine) > 2 * KEPT_LOG_LINES) lines = lines.slice(-KEPT_LOG_LINES)
          lineCount.value++
        },
      })
    } finally {
      id.value = crypto.randomUUID()
      await runs.refresh()
    }
  })

  function start(): void {
    capturing.value = undefined
    void capturing.run(request.value)
  }

  const stop = (): Promise<void> => call('stopCapture', { id: id.value })

  return { target, filledTarget, form, request, log, capturing, start, stop }
})
