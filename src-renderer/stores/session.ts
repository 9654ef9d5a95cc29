import { defineStore } from 'pinia'
import { ref } from 'vue'
import { useRouter } from 'vue-router'
import type { ProfileRequest } from '@engine/profiling/profile'
import { runRoute } from '../routes'
import { useCall } from '../use-call'
import { useRuns } from './runs'

/** The New session form and its job. Both carry on while other pages are open. */
export const useSession = defineStore('session', () => {
  const router = useRouter()
  const runs = useRuns()
  /** Holds only what the user chose, so that every other value follows its default. */
  const request = ref<ProfileRequest>({ kernel: '' })
  const profiling = useCall('profile')

  async function start(): Promise<void> {
    const made = await profiling.run({ ...request.value, name: request.value.name?.trim() || undefined })
    await runs.refresh()
    if (made && router.currentRoute.value.path === '/new') await router.push(runRoute(made.run))
  }

  return { request, profiling, start }
})
