import { defineStore } from 'pinia'
import { computed } from 'vue'
import { useSetting } from '../use-setting'

const KEPT_PATHS = 10

/** The paths that were last imported, newest first. */
export const useRecentPaths = defineStore('recentPaths', () => {
  const setting = useSetting('recentPaths')
  const paths = computed((): string[] => (setting.value ? JSON.parse(setting.value) : []))
  const add = (added: string[]): void =>
    void (setting.value = JSON.stringify([...new Set([...added, ...paths.value])].slice(0, KEPT_PATHS)))
  return { paths, add }
})
