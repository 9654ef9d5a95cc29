import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'
import { cellsOf, orderRows } from '@engine/analysis/capture/sheet'
import { asOpenRun } from '@engine/run/run'
import { importRuns } from '@main/import/import-runs'
import { scratchFile, scratchFolder } from './scratch'

export async function openCaptures(path: string) {
  const runs = await importRuns([path], scratchFolder(), () => {})
  return runs.map((run, at) => asOpenRun(run, `r${at + 1}`))
}

/** The rows of every CSV file under a folder whose path matches, read without the importer. */
export function csvRecords(folder: string, pattern: RegExp): Record<string, string>[] {
  return (readdirSync(folder, { recursive: true }) as string[])
    .filter((path) => pattern.test(path) && path.endsWith('.csv'))
    .sort()
    .flatMap(
      (path) =>
        Papa.parse(readFileSync(join(folder, path), 'utf8'), { header: true, skipEmptyLines: true }).data,
    )
}

export function recordsOf(sheet, sort?) {
  return Array.from(orderRows(sheet, sort), (row) =>
    Object.fromEntries(cellsOf(sheet, row).map((cell, at) => [sheet.columns[at].key, cell])),
  )
}

const HEADER =
  'Step Id,Name,Type,Accelerator Core,Start Time(us),Duration(us),Input Shapes,aiv_time(us),aiv_total_cycles,aiv_vec_ratio,aiv_mte2_ratio'

/** A kernel_details.csv. A task that has no `type` is communication. */
export function kernelDetails(
  tasks: {
    name: string
    startUs: number
    us: number
    type?: string
    step?: number
    shape?: string
    counters?: number[]
  }[],
) {
  const rows = tasks.map(({ name, startUs, us, type, step = 1, shape = '', counters = [] }) => [
    step,
    name,
    type ?? 'hcom_',
    type ? 'AI_VECTOR_CORE' : 'HCCL',
    startUs,
    us,
    shape,
    ...[0, 1, 2, 3].map((at) => counters[at] ?? 'N/A'),
  ])
  return `${HEADER}\n${Papa.unparse(rows, { newline: '\n' })}\n`
}

/** A folder of ranks, each of which has one file of this name. */
export function jobFolder(file: string, texts: string[]) {
  const folder = scratchFolder()
  texts.forEach((text, rank) => {
    scratchFile(`rank_${rank}/${file}`, text, folder)
    scratchFile(
      `rank_${rank}/profiler_info_${rank}.json`,
      JSON.stringify({ config: { experimental_config: {} }, start_info: {}, end_info: {}, rank_id: rank }),
      folder,
    )
  })
  return folder
}
