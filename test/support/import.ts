import { asOpenRun } from '@engine/run/run'
import { listSlices } from '@engine/run/timeline'
import { importRuns } from '@main/import/import-runs'
import { scratchFile, scratchFolder } from './scratch'

/** Reads runs as an import does, in this thread and without a store. */
export async function readPaths(...paths: string[]): Promise<any[]> {
  const runs = await importRuns(paths, scratchFolder(), () => {})
  return runs.map((run) => ({
    ...run.summary,
    ...run.parts,
    taskCount: run.summary.tasks,
    open: asOpenRun(run),
  }))
}

export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder()
  for (const [name, content] of Object.entries(files)) scratchFile(name, content, folder)
  return folder
}

export const readFiles = (files: Record<string, string | Uint8Array>) => readPaths(folderWith(files))
export const readContent = async (content: string | Uint8Array) =>
  (await readPaths(scratchFile('unnamed', content)))[0]
export const readEvents = (events: object[]) => readContent(JSON.stringify(events))

export const slicesOf = (run: any) => listSlices(run.timeline)
export const repairsOf = (run: any) =>
  Object.fromEntries(run.repairs.map(({ kind, count }: any) => [kind, count]))
export const taskTexts = ({ tasks }: any, column: string) =>
  Array.from(tasks.text[column], (id: number) => tasks.strings[id])
export const slice = (name: string, ts: number | string, dur: number, more = {}) => ({
  ph: 'X',
  name,
  pid: 1,
  tid: 1,
  ts,
  dur,
  ...more,
})

/** Three tasks as torch_npu writes them. */
export const KERNEL_DETAILS = [
  'Step Id,Task ID,Stream ID,Name,Type,Accelerator Core,Start Time(us),Duration(us),Wait Time(us),Block Dim,Input Shapes,aiv_time(us),aiv_total_cycles,aiv_vec_ratio',
  '7,11,2,矩阵乘,MatMul,AI_CORE,1750000000000001.930\t,1234.5,0,24,"""32,1024;1024,512""",0.0,0,0.0',
  '7,12,2,Add_1,Add,AI_VECTOR_CORE,1750000000001243.051\t,6.54,6.621,48,"""32,512;;512""",5.0,432000,0.25',
  '7,N/A,N/A,hcom_allReduce__1_0_1,hcom_allReduce_,HCCL,1750000000001245.007\t,100.001,0,0,N/A,N/A,N/A,N/A',
  '',
].join('\n')
