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
  return { listing, all, refresh, find }
})
