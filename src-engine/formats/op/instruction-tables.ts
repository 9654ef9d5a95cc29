import type { InstructionProfile } from '../../run/op-profile'
import type { Table } from '../tables/table'
import { coreOfFile } from '../trace/read-trace'

type Line = InstructionProfile['lines'][number]

function* executions(table: Table): Generator<[Omit<Line, 'place'>, (title: string) => string]> {
  const core = coreOfFile(table.file) ?? ''
  const columns = new Map<string, number>()
  for (const row of table.rows()) {
    const cell = (title: string): string => {
      if (!columns.has(title)) columns.set(title, table.column(title))
      return row[columns.get(title)!] ?? ''
    }
    const [calls, cycles, timeUs] = ['call_count', 'cycles', 'running_time(us)'].map(
      (title) => table.numbers.value(cell(title)) || 0,
    )
    yield [{ core, calls, cycles, timeUs }, cell]
  }
}

/** Older versions write addresses in hexadecimal, newer ones in decimal. */
const hexAddress = (text: string): string =>
  /^(0x[\da-f]+|\d+)$/i.test(text) ? `0x${BigInt(text).toString(16)}` : text

/** The tables of `msprof op simulator`, one pair for each sub-core. */
export function readInstructionProfile(instructionTables: Table[], lineTables: Table[]): InstructionProfile {
  return {
    instructions: instructionTables.flatMap((table) =>
      Array.from(executions(table), ([totals, cell]) => ({
        ...totals,
        name: cell('instr'),
        address: hexAddress(cell('addr')),
        pipe: cell('pipe'),
        detail: cell('detail'),
      })),
    ),
    lines: lineTables.flatMap((table) =>
      Array.from(executions(table), ([totals, cell]) => ({ ...totals, place: cell('code') })),
    ),
  }
}
