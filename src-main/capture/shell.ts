import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process'
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { InputError, messageOf } from '@engine/errors'

/** Sets a script's own words apart from what programs print. */
export const newMark = (): string => `pipescope-${randomUUID()}:`

export async function startShell(
  [program, ...args]: string[],
  script: string,
): Promise<{ child: ChildProcessWithoutNullStreams; closed: Promise<number | null> }> {
  // Detached, so that a terminal's Ctrl+C reaches only us and the stop is orderly.
  const child = spawn(program, args, { detached: process.platform !== 'win32', windowsHide: true })
  await once(child, 'spawn').catch((error: unknown) => {
    throw new InputError(`A capture needs "${program}" on this machine: ${messageOf(error)}.`)
  })
  // A shell that never reads is reported by how it ends.
  child.stdin.on('error', () => {})
  child.stdin.write(script)
  return { child, closed: new Promise((resolve) => child.once('close', resolve)) }
}
