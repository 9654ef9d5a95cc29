import type { Repair } from '../run/run'

const REPAIR_MESSAGES = {
  'cut-short': 'A file breaks off before its end. All that is whole was kept.',
  'damaged-event': 'Text that is not a whole event was skipped, up to the next event.',
  'incomplete-event': 'An event with no phase or no readable time was left out.',
  'joined-documents': 'Several JSON documents were joined as text. All of them were read.',
  'missing-comma': 'A comma between two events was missing.',
  'unknown-escape': 'A backslash that starts no JSON escape was kept as text.',
  'bad-utf8': 'Bytes that are not UTF-8 were replaced in a name.',
  'unmatched-end': 'An end event with no begin was left out.',
  'unfinished-slice': 'A slice never ended. It runs to the end of the trace, and statistics leave it out.',
  'stray-time': 'An event is on another clock than the rest. It is outside the origin and the first view.',
  'damaged-row': 'A row of a table is cut short or has no readable time, and was left out.',
  'impossible-counter': 'A task has a counter that cannot be true. Statistics leave it out.',
  'timestamp-digits-lost':
    'Start timestamps have lost digits, as happens in a spreadsheet. Durations are exact; for exact starts, import the original file.',
} as const

export type RepairKind = keyof typeof REPAIR_MESSAGES

/** What the user should know about how one run was read. */
export class ImportLog {
  readonly warnings: string[] = []
  private readonly counts = new Map<RepairKind, number>()

  repair(kind: RepairKind, count = 1): void {
    if (count > 0) this.counts.set(kind, (this.counts.get(kind) ?? 0) + count)
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message)
  }

  get repairs(): Repair[] {
    return [...this.counts].map(([kind, count]) => ({ kind, count, message: REPAIR_MESSAGES[kind] }))
  }
}
