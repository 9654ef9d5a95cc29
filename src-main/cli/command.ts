import { InvalidArgumentError, type Command } from 'commander'
import type { Caller } from '../workbench/api'
import type { Workbench } from '../workbench/workbench'

export interface Session {
  workbench: Workbench
  /** Reports progress on stderr, and Ctrl+C cancels it. */
  call: Caller
  /** Aborted by Ctrl+C or a termination signal. */
  signal: AbortSignal
  /** Prints `data` under --json, and otherwise the text for people. */
  print(data: unknown, forPeople: () => string): void
  warn(message: string): void
  /** Makes the exit code 1: a check or gate failed. */
  fail(reason: string): void
}

/** The default export of a file in `cli/commands/`. */
export type CommandGroup = (program: Command, session: Session) => void

/** Option parser for a repeatable `key=value`. */
export function collectAssignment(
  text: string,
  earlier: Record<string, string> = {},
): Record<string, string> {
  const equals = text.indexOf('=')
  if (equals < 1) throw new InvalidArgumentError('Write it as name=value.')
  return { ...earlier, [text.slice(0, equals).trim()]: text.slice(equals + 1).trim() }
}

/** Option parser for a repeatable, comma-separated list. */
export function collectList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(',').map((item) => item.trim())]
}

export function parseNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It must be a number.')
  return Number(text)
}
