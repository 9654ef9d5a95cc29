import { computed, ref, type WritableComputedRef } from 'vue'
import { call } from './api'

/** A preference kept in the store, so that it outlives the server's port. It is empty until it is set. */
export function useSetting(key: string): WritableComputedRef<string> {
  const current = ref<string>()
  // A preference that cannot be read or kept still holds while the page is open.
  const ignore = (): void => {}
  call('getPreference', { key }).then(({ value }) => (current.value ??= value), ignore)
  return computed({
    get: () => current.value ?? '',
    set(value) {
      current.value = value
      call('setPreference', { key, value }).catch(ignore)
    },
  })
}
