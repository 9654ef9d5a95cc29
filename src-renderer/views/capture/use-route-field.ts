import { computed, type WritableComputedRef } from 'vue'
import { useRoute, useRouter } from 'vue-router'

/** A choice that is kept in the address, so that links and the Back button restore it. */
export function useRouteField(name: string): WritableComputedRef<string | undefined> {
  const route = useRoute()
  const router = useRouter()
  return computed({
    get: () => [route.query[name]].flat()[0] ?? undefined,
    set: (value) => void router.replace({ query: { ...route.query, [name]: value ?? undefined } }),
  })
}

export const asIndex = (text?: string): number | undefined =>
  /^\d+$/.test(text ?? '') ? Number(text) : undefined
