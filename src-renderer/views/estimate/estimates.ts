import { defineStore } from 'pinia'
import { shallowReactive } from 'vue'
import type { EstimatedTask } from '@engine/tuning/estimate/estimate'
import type { ResultOf } from '@main/workbench/api'

export type Estimate = ResultOf<'estimate'>

/** The latest estimate of each run, so that it is still there on the way back from one of its rows. */
export const useEstimates = defineStore('estimates', () => ({
  byRun: shallowReactive(new Map<string, Estimate>()),
}))

/** All tasks of one type and shape. Times are sums. */
export interface OperatorRow {
  operator: string
  type: string
  count: number
  measuredUs: number
  modelUs?: number
  predictedUs?: number
  rooflineUs?: number
  /** What the measured tasks take beyond the model's plainly tiled kernel. */
  roomUs?: number
  /** The simulation of its median task. */
  request?: number
  reason?: string
}

export function operatorRows(tasks: EstimatedTask[]): OperatorRow[] {
  const groups = Map.groupBy(tasks, ({ operator, modelUs }) => `${modelUs === null} ${operator}`)
  return [...groups.values()].map((group) => {
    const total = (field: keyof EstimatedTask & `${string}Us`): number =>
      group.reduce((sum, task) => sum + (task[field] ?? 0), 0)
    const { operator, type, request, reason } = group.toSorted((a, b) => a.modelUs! - b.modelUs!)[
      group.length >> 1
    ]
    const row = { operator, type, count: group.length, measuredUs: total('measuredUs'), request, reason }
    if (request === undefined) return row
    const modelUs = total('modelUs')
    return {
      ...row,
      modelUs,
      predictedUs: total('predictedUs'),
      rooflineUs: total('rooflineUs'),
      roomUs: row.measuredUs - modelUs,
    }
  })
}
