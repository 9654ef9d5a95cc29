import type { RunParts } from '../../run/run'
import type { SourceTable } from '../../run/source-tables'
import {
  readAnalysisDatabase,
  readCommunicationOps,
  readLinkMatrix,
  readStepTable,
} from '../ascend/communication'
import { withDatabase } from '../ascend/sql'
import { nsBetween, type ExactTime } from '../exact-time'
import { readInstructionProfile } from '../op/instruction-tables'
import { readSourceTable } from '../tables/source-table'
import type { CaptureFiles } from './capture-files'
import { familyOf } from './exports'
import type { FileKind, KnownFile } from './recognise'

const KEPT_TABLES: FileKind[] = [
  'op_statistic',
  'api_statistic',
  'task_time',
  'operator_details',
  'l2_cache',
  'memory_record',
  'operator_memory',
  'npu_module_mem',
  'mindspore_framework',
]

function readKeptTables(files: CaptureFiles): SourceTable[] {
  const named = new Map<string, KnownFile[]>([
    ...Map.groupBy(files.takeAll('other_table'), familyOf),
    ...KEPT_TABLES.filter((kind) => files.has(kind)).map((kind) => [kind, files.take(kind)] as const),
  ])
  return Array.from(named, ([name, slices]) =>
    readSourceTable(name, slices.map(files.table), files.context.newPages()),
  )
}

/** Reads what a profiler has summed up. A capture with no events takes its origin from its first communication. */
export function readSummaries(
  files: CaptureFiles,
  eventOrigin?: ExactTime,
): { parts: Partial<RunParts>; origin?: ExactTime } {
  let stepTimes = files
    .take('step_trace_time')
    .map(files.table)
    .flatMap((table) => readStepTable(table, files.log))
  let ops = files.readOptional(files.take('communication'), readCommunicationOps).flat()
  let links = files.readOptional(files.take('communication_matrix'), readLinkMatrix).flat()
  if ([stepTimes, ops, links].some((list) => list.length === 0)) {
    const read = (file: KnownFile): ReturnType<typeof readAnalysisDatabase> =>
      withDatabase(file, readAnalysisDatabase)
    for (const stored of files.readOptional(files.take('analysis_database'), read)) {
      if (stepTimes.length === 0) stepTimes = stored.stepTimes
      if (ops.length === 0) ops = stored.ops
      if (links.length === 0) links = stored.links
    }
  } else if (files.has('analysis_database')) {
    files.log.warn(
      'Steps and communication were read from step_trace_time.csv and the JSON files, not from analysis.db.',
    )
  }

  ops.sort((a, b) => (a.start && b.start ? nsBetween(b.start, a.start.us, a.start.ps) : 0))
  const origin = eventOrigin ?? ops[0]?.start
  const timedOps = ops.map(({ start, ...op }) => ({
    ...op,
    startNs: start && origin && nsBetween(origin, start.us, start.ps),
  }))
  const [instructionTables, lineTables] = [
    files.takeAll('instr_exe').map(files.table),
    files.takeAll('code_exe').map(files.table),
  ]
  const tables = readKeptTables(files)
  const parts = {
    stepTimes: stepTimes.length > 0 ? stepTimes : undefined,
    communication: ops.length + links.length > 0 ? { ops: timedOps, links } : undefined,
    instructionProfile:
      instructionTables.length + lineTables.length > 0
        ? readInstructionProfile(instructionTables, lineTables)
        : undefined,
    tables: tables.length > 0 ? tables : undefined,
  }
  return { parts, origin }
}
