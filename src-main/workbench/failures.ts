import { InputError, messageOf } from '@engine/errors'
import type { Failure } from './protocol'

export function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { kind: 'input', message: error.message, place: error.place }
  if (error instanceof Error && error.name === 'AbortError')
    return { kind: 'cancelled', message: 'Cancelled.' }
  return {
    kind: 'internal',
    message: messageOf(error),
    stack: error instanceof Error ? error.stack : undefined,
  }
}

export function errorOf({ kind, message, place, stack }: Failure): Error {
  // The message already starts with the place, so it is not given to the constructor.
  if (kind === 'input') return Object.assign(new InputError(message), { place })
  return Object.assign(new Error(message), { stack })
}
