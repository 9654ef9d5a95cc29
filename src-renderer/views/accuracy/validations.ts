import { defineStore } from 'pinia'
import { shallowReactive } from 'vue'
import type { Validation } from '@engine/tuning/accuracy/validate'
import { call } from '@renderer/api'
import { formatPercent } from '@renderer/format'
import { useAction } from '@renderer/use-call'

export const formatError = (percent: number | undefined): string => formatPercent((percent ?? NaN) / 100)

/** Studies that were simulated since the app opened. The work goes on while the user looks at a row. */
export const useValidations = defineStore('validations', () => {
  const byId = shallowReactive(new Map<string, Validation>())
  const validating = useAction(async (ids: string[], options) => {
    for (const study of ids) byId.set(study, await call('validate', { study }, options))
  })
  return { byId, validating }
})
