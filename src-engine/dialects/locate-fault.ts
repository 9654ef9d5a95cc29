import { InputError, messageOf, type SourcePlace } from '../errors'
import { Deadlock } from '../program/deadlock'
import { KernelFault } from '../program/kernel-runtime'
import { placeOfSite, type SourceFile } from '../run/steps'

const LISTED_CORES = 3

export const scriptName = (fileIndex: number): string => `pipescope-kernel-${fileIndex}`

function placeInStack(error: unknown, sources: SourceFile[]): SourcePlace | undefined {
  const frame = error instanceof Error ? /pipescope-kernel-(\d+):(\d+)/.exec(error.stack ?? '') : null
  const file = frame && sources[Number(frame[1])]
  return file ? { file: file.path, line: Number(frame[2]) } : undefined
}

/** Cores that are stuck in the same way share one line. */
function describeDeadlock({ stuck }: Deadlock, sources: SourceFile[]): InputError {
  const groups = Map.groupBy(stuck, ({ pipe, waitsFor, site }) => `${pipe} ${waitsFor} ${site}`)
  const lines = [...groups.values()].map((group) => {
    const [{ pipe, waitsFor, site }] = group
    const place = placeOfSite(sources, site)
    const more = group.length > LISTED_CORES ? ` and ${group.length - LISTED_CORES} more` : ''
    const cores = group
      .slice(0, LISTED_CORES)
      .map(({ core }) => core)
      .join(', ')
    return `  ${pipe} waits for ${waitsFor}${place ? ` at ${place.file}:${place.line}` : ''} (${cores}${more})`
  })
  // The dispatcher comes first, but it is usually stuck only because a pipe is.
  const place = placeOfSite(
    sources,
    (stuck.find(({ waitsFor }) => waitsFor.includes('flag')) ?? stuck[0]).site,
  )
  return new InputError(`Deadlock: nothing will ever release these pipes.\n${lines.join('\n')}`, place)
}

/** Turns a fault of a kernel into an error that names its file and line. Other errors pass unchanged. */
export function locateFault(error: unknown, sources: SourceFile[]): unknown {
  if (error instanceof Deadlock) return describeDeadlock(error, sources)
  if (error instanceof KernelFault)
    return new InputError(
      error.message,
      placeInStack(error.cause, sources) ?? placeOfSite(sources, error.site),
    )
  const place = error instanceof InputError ? undefined : placeInStack(error, sources)
  return place ? new InputError(`The kernel threw: ${messageOf(error)}`, place) : error
}
