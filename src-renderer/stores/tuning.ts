import { defineStore } from 'pinia'
import { ref } from 'vue'
import type { ProfileRequest } from '@engine/profiling/profile'
import { useCall } from '../use-call'

/** The Tune form and its search. Both carry on while other pages are open. */
export const useTuning = defineStore('tuning', () => {
  const request = ref<ProfileRequest>({ kernel: '' })
  /** What the user typed for each parameter: one value fixes it, and several are searched. */
  const typed = ref<Record<string, string>>({})
  const searching = useCall('tune')

  function choose({ params = {}, ...chosen }: ProfileRequest): void {
    request.value = chosen
    typed.value = Object.fromEntries(Object.entries(params).map(([name, value]) => [name, String(value)]))
  }

  return { request, typed, searching, choose }
})
