import { refDebounced } from '@vueuse/core'
import { computed, shallowRef, watch, type Ref } from 'vue'
import type { ProfileRequest } from '@engine/profiling/profile'
import type { ResultOf } from '@main/workbench/api'
import { useQuery, type CallState } from '@renderer/use-call'

export type KernelDescription = ResultOf<'describeKernel'>

/** What a kernel offers, asked once the typing pauses. The last answer stays while the request is refused. */
export function useDescription(
  request: () => ProfileRequest | undefined,
  pauseMs: number,
): { describing: CallState; description: Ref<KernelDescription | undefined> } {
  const settled = refDebounced(computed(request), pauseMs)
  const describing = useQuery('describeKernel', () => settled.value)
  const description = shallowRef<KernelDescription>()
  watch(
    () => describing.value,
    (answer) => answer && (description.value = answer),
  )
  watch(
    () => request()?.kernel,
    () => (description.value = undefined),
  )
  return { describing, description }
}
