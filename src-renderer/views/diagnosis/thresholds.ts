import { computed, type WritableComputedRef } from 'vue'
import type { Thresholds } from '@engine/analysis/roofline/verdict'
import { useSetting } from '@renderer/use-setting'

export const THRESHOLD_NAMES = ['vectorUtilisation', 'matrixUtilisation', 'timeRatio'] as const

const stored = useSetting('diagnosis.thresholds')

/** Those that the user has set. They hold for every run. */
export const thresholds: WritableComputedRef<Partial<Thresholds>> = computed({
  get() {
    const values = stored.value.split(',').map(Number)
    return Object.fromEntries(
      THRESHOLD_NAMES.flatMap((name, at) => (values[at] > 0 && values[at] <= 1 ? [[name, values[at]]] : [])),
    )
  },
  set: (chosen) => (stored.value = THRESHOLD_NAMES.map((name) => chosen[name] ?? '').join(',')),
})
