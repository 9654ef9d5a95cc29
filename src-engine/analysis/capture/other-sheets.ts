import { sum } from '../../arithmetic'
import { unknownName } from '../../errors'
import type { InstructionProfile } from '../../run/op-profile'
import { tableRows, type SourceTable } from '../../run/source-tables'
import { sheetOf, textMatcher, type Sheet, type SheetColumn } from './sheet'

export const INSTRUCTION_GROUPINGS = ['name', 'pipe', 'core', 'address', 'line'] as const

export interface InstructionQuery {
  by: (typeof INSTRUCTION_GROUPINGS)[number]
  core?: string
  text?: string
}

type Executed = InstructionProfile['instructions' | 'lines'][number]
const TOTALS = { calls: 'plain', cycles: 'plain', share: 'ratio', timeUs: 'us' } as const

export function simulatedCores({ instructions, lines }: InstructionProfile): string[] {
  return [...new Set([...instructions, ...lines].map(({ core }) => core))]
}

/** `share` is of the cycles of all rows on the chosen cores. Pipes overlap, so those are more than elapsed. */
function totalsSheet<Row extends Executed>(
  all: Row[],
  keys: (keyof Row & string)[],
  { core, text }: InstructionQuery,
  notes: (keyof Row & string)[] = [],
): Sheet {
  const scope = all.filter((row) => core === undefined || row.core === core)
  const scopeCycles = sum(scope.map(({ cycles }) => cycles))
  const isMatch = textMatcher(text)
  const groups = Map.groupBy(
    scope.filter((row) => Object.values(row).some((field) => typeof field === 'string' && isMatch(field))),
    (row) => JSON.stringify(keys.map((key) => row[key])),
  )
  const rows = Array.from(groups.values(), (group) => {
    const [calls, cycles, timeUs] = (['calls', 'cycles', 'timeUs'] as const).map((field) =>
      sum(group.map((row) => row[field])),
    )
    return { ...group[0], calls, cycles, timeUs, share: cycles / scopeCycles }
  })
  const asText = (fields: string[]): object => Object.fromEntries(fields.map((field) => [field, 'text']))
  return sheetOf<Pick<Executed, 'calls' | 'cycles' | 'timeUs'> & { share: number }>(rows, {
    ...asText(keys),
    ...TOTALS,
    ...asText(notes),
  })
}

export function instructionSheet(profile: InstructionProfile, query: InstructionQuery): Sheet {
  const { by, core } = query
  if (core !== undefined && !simulatedCores(profile).includes(core))
    throw unknownName('core', core, simulatedCores(profile))
  if (by === 'line') return totalsSheet(profile.lines, ['place'], query)
  if (by === 'address')
    return totalsSheet(profile.instructions, ['name', 'address', 'pipe', 'core'], query, ['detail'])
  return totalsSheet(profile.instructions, by === 'name' ? ['name', 'pipe'] : [by], query)
}

/** A table of the capture as it is, with the rows in which any cell holds `text`. */
export function sourceSheet(tables: SourceTable[], name: string, text?: string): Sheet {
  const table = tables.find((candidate) => candidate.name === name)
  if (!table)
    throw unknownName(
      'table',
      name,
      tables.map((other) => other.name),
    )
  const all = [...tableRows(table)]
  const isMatch = textMatcher(text)
  const rows = text ? all.filter((row) => row.some((cell) => isMatch(String(cell ?? '')))) : all
  const columns = table.header.map((title, at): SheetColumn => ({
    key: title && table.header.indexOf(title) === at ? title : `${title} #${at + 1}`,
    unit: all.some((row) => typeof row[at] === 'string') ? undefined : 'plain',
    cell: (row) => rows[row][at] ?? null,
  }))
  return { columns, rowCount: rows.length }
}
