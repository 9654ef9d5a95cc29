export interface SourcePlace {
  file: string
  line: number
}

/** A fault in what the user gave us. Its message names the cause, and no stack trace is shown. */
export class InputError extends Error {
  override name = 'InputError'

  constructor(
    message: string,
    readonly place?: SourcePlace,
  ) {
    super(place ? `${place.file}:${place.line}: ${message}` : message)
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The error for a name that is not among the known ones. */
export function unknownName(kind: string, name: string, known: Iterable<string>): InputError {
  return new InputError(`Unknown ${kind} "${name}". Choose from: ${[...known].join(', ') || '(none)'}.`)
}
