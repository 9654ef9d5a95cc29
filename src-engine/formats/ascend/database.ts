import { exactTimeOfNs, type ExactTime } from '../exact-time'
import type { Database, SqlValue } from '../input'
import { cellText } from '../tables/cells'
import { amountOf, factsOf, type CaptureInfo } from './info-files'
import { integerOf, tableRecords, type SqlRecord } from './sql'

const PROGRESS_ROWS = 4096

export interface Span {
  start: ExactTime
  /** Negative if it never ended. */
  durNs: number
}

export function spanOf({ startNs, endNs }: SqlRecord): Span | undefined {
  const [start, end] = [integerOf(startNs), integerOf(endNs)]
  return start === undefined
    ? undefined
    : { start: exactTimeOfNs(start), durNs: Number((end ?? -1n) - start) }
}

/** The schema that msprof_*.db and ascend_pytorch_profiler_*.db share. */
export class ProfileDatabase {
  private readonly strings = new Map<SqlValue | undefined, string>()

  constructor(
    private readonly database: Database,
    private readonly onProgress: (table: string) => void,
  ) {
    for (const { id, value } of this.records('STRING_IDS'))
      this.strings.set(integerOf(id), cellText(String(value ?? '')))
  }

  *records(table: string): Generator<SqlRecord> {
    let rows = 0
    for (const record of tableRecords(this.database, table)) {
      if (rows++ % PROGRESS_ROWS === 0) this.onProgress(table)
      yield record
    }
  }

  recordsBy(table: string, key: string): Map<SqlValue | undefined, SqlRecord> {
    return new Map(this.records(table).map((record) => [record[key], record]))
  }

  /** Most text columns hold an id into STRING_IDS. */
  text(value: SqlValue | undefined): string {
    return this.strings.get(integerOf(value)) ?? (typeof value === 'string' ? cellText(value) : '')
  }

  info(): CaptureInfo {
    const [[npu], [mapping]] = [this.records('NPU_INFO'), this.records('RANK_DEVICE_MAP')]
    const clocksMhz = Array.from(this.records('AICORE_FREQ'), ({ freq }) => amountOf(freq) ?? 0)
    const name = this.text(npu?.name)
    return {
      rank: amountOf(mapping?.rankId),
      clockMhz: clocksMhz.reduce((a, b) => Math.max(a, b), 0) || undefined,
      // "Ascend910B" here is the whole family.
      socName: /^Ascend\d{3}([A-Z]+\d|_\d{4})/.test(name) ? name : undefined,
      facts: factsOf({
        npu: name,
        schemaVersion: this.recordsBy('META_DATA', 'name').get('SCHEMA_VERSION')?.value,
      }),
    }
  }
}
