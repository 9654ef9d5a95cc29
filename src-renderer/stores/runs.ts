import { defineStore } from 'pinia'
import { computed } from 'vue'
import type { ResultOf } from '@main/workbench/api'
import { useCall } from '../use-call'

export type ListedRun = ResultOf<'listRuns'>[number]

/** The library's runs, oldest first. Call `refresh` after adding, renaming or deleting one. */
export const useRuns = defineStore('runs', () => {
  const listing = useCall('listRuns')
  const all = computed(() => listing.value ?? [])
  const refresh = async (): Promise<void> => void (await listing.run({}))
  const find = (id: string): ListedRun | undefined => all.value.find(({ run }) => run === id)

  const addingExamples = useCall('addExamples')
  /** Gives a store that never held a run something to look at. */
  async function start(): Promise<void> {
    const [, examples] = await Promise.all([refresh(), addingExamples.run({})])
    if (examples?.length) await refresh()
  }

  return { listing, addingExamples, all, refresh, find, start }
})
