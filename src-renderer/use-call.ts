import { onScopeDispose, shallowReactive, watch } from 'vue'
import type { InputOf, Method, ResultOf } from '@main/workbench/api'
import type { CallOptions, Failure, Progress } from '@main/workbench/protocol'
import { call, CallError } from './api'

/** What `CallStatus` shows. */
export interface CallState {
  running: boolean
  progress?: Progress
  failure?: Failure
  cancel(): void
}

/** Its fields are reactive, so do not destructure it. */
export interface Action<Input, Result> extends CallState {
  /** The latest result. It stays while the next one is on its way, and is not deeply reactive. */
  value?: Result
  /** Cancels the run before it. Resolves to undefined after a failure or a cancel, and never rejects. */
  run(input: Input): Promise<Result | undefined>
}

/** Any work of one or more calls, with progress, failure and cancel. Leaving the view cancels it. */
export function useAction<Input, Result>(
  work: (input: Input, options: CallOptions) => Promise<Result>,
): Action<Input, Result> {
  let current: AbortController | undefined
  const action: Action<Input, Result> = shallowReactive({
    running: false,
    cancel() {
      current?.abort()
      Object.assign(action, { running: false, progress: undefined, failure: undefined })
    },
    async run(input: Input) {
      action.cancel()
      const { signal } = (current = new AbortController())
      const onProgress = (progress: Progress): void => void (signal.aborted || (action.progress = progress))
      action.running = true
      try {
        const value = await work(input, { signal, onProgress })
        return signal.aborted ? undefined : (action.value = value)
      } catch (error) {
        if (signal.aborted) return undefined
        action.failure =
          error instanceof CallError ? error.failure : { kind: 'internal', message: String(error) }
        return (action.value = undefined)
      } finally {
        if (!signal.aborted) Object.assign(action, { running: false, progress: undefined })
      }
    },
  })
  onScopeDispose(() => current?.abort(), true)
  return action
}

/** A call that starts when the user asks for it. */
export function useCall<M extends Method>(method: M): Action<InputOf<M>, ResultOf<M>> {
  return useAction((input: InputOf<M>, options) => call(method, input, options))
}

/** A call that runs now and again whenever its input changes. With no input there is no value. */
export function useQuery<M extends Method>(
  method: M,
  input: () => InputOf<M> | undefined,
): Action<InputOf<M>, ResultOf<M>> {
  const query = useCall(method)
  function refresh(): void {
    const given = input()
    if (given !== undefined) return void query.run(given)
    query.cancel()
    query.value = undefined
  }
  watch(() => JSON.stringify(input()), refresh, { immediate: true })
  return query
}
