import type { Caller } from '@main/workbench/api'
import type { CallOptions, DesktopBridge, Failure, Outcome, Progress } from '@main/workbench/protocol'

/** Present in the desktop window, absent in a browser. */
export const desktop = (globalThis as { pipescopeDesktop?: DesktopBridge }).pipescopeDesktop

export class CallError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message)
  }
}

const CANCELLED: Outcome = { failure: { kind: 'cancelled', message: 'Cancelled.' } }
let lastCallId = 0

async function overIpc(
  bridge: DesktopBridge,
  method: string,
  body: string,
  options: CallOptions,
): Promise<Outcome> {
  if (options.signal?.aborted) return CANCELLED
  const callId = ++lastCallId
  const cancel = (): void => bridge.cancel(callId)
  options.signal?.addEventListener('abort', cancel)
  try {
    return await bridge.call(callId, method, JSON.parse(body), (progress) => options.onProgress?.(progress))
  } finally {
    options.signal?.removeEventListener('abort', cancel)
  }
}

async function overHttp(method: string, body: string, { signal, onProgress }: CallOptions): Promise<Outcome> {
  try {
    const response = await fetch(`/api/${method}`, { method: 'POST', body, signal })
    if (!response.ok || !response.body) return { failure: { kind: 'input', message: await response.text() } }
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
    let outcome: Outcome | undefined
    let unfinishedLine = ''
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      const lines = read.value.split('\n')
      lines[0] = unfinishedLine + lines[0]
      unfinishedLine = lines.pop() ?? ''
      for (const line of lines) {
        const message = JSON.parse(line) as Outcome | { progress: Progress }
        if ('progress' in message) onProgress?.(message.progress)
        else outcome = message
      }
    }
    if (outcome) return outcome
  } catch {
    if (signal?.aborted) return CANCELLED
  }
  return {
    failure: { kind: 'internal', message: 'The Pipescope server does not answer. Is it still running?' },
  }
}

/** Calls the workbench over whichever transport this page has. Rejects with a CallError. */
export const call = (async (method: string, input: unknown, options: CallOptions = {}) => {
  // Going through JSON also sheds Vue's proxies, which structured cloning refuses.
  const body = JSON.stringify(input)
  const outcome = await (desktop ? overIpc(desktop, method, body, options) : overHttp(method, body, options))
  if ('failure' in outcome) throw new CallError(outcome.failure)
  return outcome.value
}) as Caller
