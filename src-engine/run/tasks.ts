/** Text columns hold ids into `Tasks.strings`; a missing value is the empty string. */
export const TASK_TEXT_COLUMNS = [
  'name',
  'type',
  'coreType',
  'step',
  'stream',
  'taskId',
  'inputShapes',
  'inputDtypes',
  'inputFormats',
  'outputShapes',
  'outputDtypes',
  'outputFormats',
] as const

export type TaskTextColumn = (typeof TASK_TEXT_COLUMNS)[number]

/** The compute and communication operators of a run, in the source's order. */
export interface Tasks {
  count: number
  strings: string[]
  /** In shapes, `;` separates tensors and `,` dimensions. */
  text: Record<TaskTextColumn, Uint32Array>
  /** From the run's origin; NaN where the source has no start times. */
  startNs: Float64Array
  durNs: Float64Array
  /** 1 for a communication operator. */
  isCommunication: Uint8Array
  /** The task's slice on the timeline, or -1. */
  slice: Int32Array
  /**
   * Block counts and hardware counters by their op_summary column name, whatever the source: those of `TaskNumber`,
   * and counters such as `aicore_time(us)`, `aic_mac_ratio` or, on coupled cores, `mac_ratio`. NaN is missing.
   */
  numbers: Record<string, Float64Array>
  /** Counters that cannot be true, by task. They and those that depend on them are NaN in `numbers`. */
  impossible?: { task: number; counter: string; value: number }[]
}

export const TaskNumber = {
  blocks: 'Block Dim',
  mixBlocks: 'Mix Block Dim',
  waitUs: 'Task Wait Time(us)',
  device: 'Device_id',
  /** 1 or 0. */
  hf32: 'HF32 Eligible',
} as const

export function taskText(tasks: Tasks, column: TaskTextColumn, task: number): string {
  return tasks.strings[tasks.text[column][task]]
}
