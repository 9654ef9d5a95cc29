import { useRouter } from 'vue-router'
import type { ProfileRequest } from '@engine/profiling/profile'
import { call } from '@renderer/api'
import { runRoute } from '@renderer/routes'
import { useRuns } from '@renderer/stores/runs'
import { useAction, type Action } from '@renderer/use-call'

/** Simulates a row in full, stores it and goes there. */
export function useOpenAsRun(): Action<ProfileRequest, void> {
  const [router, runs] = [useRouter(), useRuns()]
  return useAction(async (request: ProfileRequest, options) => {
    const { run } = await call('profile', request, options)
    await runs.refresh()
    await router.push(runRoute(run))
  })
}
