import { InputError } from '../../errors'
import { tableNames, withDatabase } from '../ascend/sql'
import { readBytes, type InputFile } from '../input'
import { LIMITS } from '../limits'
import { startsWithBlock } from '../op/blocks'
import type { TableKind } from '../tables/header'
import { findLayout } from '../tables/table'
import { headText } from '../text'

/** The first pattern that the start of a JSON file matches tells its kind. */
const JSON_KINDS = {
  trace: /"traceEvents"\s*:|"ph"\s*:\s*"/,
  communication: /"Communication Time Info"/,
  communication_matrix: /"Transport Type"/,
  profiler_info: /"(common|experimental)_config"/,
  device_info: /"DeviceInfo"/,
}
const SEARCH_BYTES = 1 << 20
const KEY_OVERLAP_BYTES = 32

export type FileKind =
  | TableKind
  | keyof typeof JSON_KINDS
  | 'database'
  | 'analysis_database'
  | 'visualize_data'
  | 'op_dump_info'
  | 'other_table'

export interface KnownFile extends InputFile {
  kind: FileKind
}

/** Why a file is of no kind that we read. */
export interface Unknown {
  path: string
  reason: string
  /** It looks like one of ours, so the user will want to hear of it. */
  isDamaged?: boolean
}

/** The events can follow any amount of other members. */
function hasLateEvents(file: InputFile): boolean {
  const decoder = new TextDecoder()
  for (let at = 0; at < Math.min(file.sizeBytes, LIMITS.documentBytes); at += SEARCH_BYTES) {
    if (decoder.decode(readBytes(file, at, SEARCH_BYTES + KEY_OVERLAP_BYTES)).includes('"traceEvents"'))
      return true
  }
  return false
}

function databaseKind(file: InputFile): FileKind | undefined {
  const tables = withDatabase(file, tableNames)
  if (tables.includes('STRING_IDS')) return 'database'
  return tables.some((table) => /^(StepTraceTime|CommAnalyzer)/.test(table)) ? 'analysis_database' : undefined
}

/** Tells what a file is from its content. */
export function recognise(file: InputFile): KnownFile | Unknown {
  const as = (kind: FileKind | undefined, reason = ''): KnownFile | Unknown =>
    kind ? { ...file, kind } : { path: file.path, reason }
  const head = headText(file)
  if (head.trim() === '') return as(undefined, 'it is empty')
  if (head.startsWith('SQLite format 3\0')) {
    try {
      return as(
        databaseKind(file),
        'it is a SQLite database without the tables of a profile (STRING_IDS, TASK)',
      )
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      return { path: file.path, reason: error.message, isDamaged: true }
    }
  }
  if (startsWithBlock(file)) return as('visualize_data')
  if (/^\s*(\{\s*["}]|\[\s*([[\]{",\d-]|$))/.test(head)) {
    const [kind] = Object.entries(JSON_KINDS).find(([, pattern]) => pattern.test(head)) ?? []
    const lateKind = !kind && hasLateEvents(file) ? 'trace' : undefined
    return as(
      (kind as FileKind | undefined) ?? lateKind,
      'it is JSON, but holds no trace events ("traceEvents", or objects with "ph")',
    )
  }
  const layout = findLayout(head)
  if (layout) return as(layout.kind)
  if (head.includes('\0')) return as(undefined, 'it is a binary file of an unknown format')
  if (/^Run Soc Version=/m.test(head)) return as('op_dump_info')
  if (/(_profiler_output|_PROFILER_OUTPUT|cambricon_output|\/summary)\/.*\.csv$/.test(file.path))
    return as('other_table')
  return as(
    undefined,
    'it is neither a JSON trace nor a table with the header of a profiler (such as Name, Start Time(us), Duration(us))',
  )
}
