import type { Tasks } from '../../run/tasks'
import type { SheetColumn, SheetUnit } from './sheet'

/** A counter that can be averaged over calls. */
export interface TaskMetric {
  key: string
  unit: SheetUnit
  values: Float64Array
  /** What each value is relative to. It is 0 where the call does not use that kind of core. */
  weights: Float64Array
}

/** A ratio is busy cycles over all cycles of its side of the core, and a rate is bytes over that side's time. */
function weightsOf({ numbers, durNs }: Tasks, counter: string): Float64Array {
  const side = /^ai[cv]_/.exec(counter)?.[0] ?? ''
  const cycles = numbers[`${side}total_cycles`]
  const time = numbers[side === 'aiv_' ? 'aiv_time(us)' : 'aicore_time(us)']
  const choices = counter.endsWith('_ratio') ? [cycles, time] : [time, cycles]
  return choices.find((weights) => weights?.some((weight) => weight > 0)) ?? cycles ?? time ?? durNs
}

/** The pipe ratios and bandwidths that any call of the run has. */
export function taskMetrics(tasks: Tasks): TaskMetric[] {
  return Object.entries(tasks.numbers)
    .filter(([key]) => /_ratio$|\(GB\/s\)$/.test(key))
    .map(([key, values]): TaskMetric => {
      return { key, unit: key.endsWith('_ratio') ? 'ratio' : 'GB/s', values, weights: weightsOf(tasks, key) }
    })
    .filter(({ values, weights }) => values.some((value, task) => value >= 0 && weights[task] > 0))
}

/** The weighted mean in each group. Missing and impossible values are NaN, and count on neither side. */
export function meansByGroup(
  { values, weights }: TaskMetric,
  selected: Uint32Array,
  groupAt: Uint32Array,
  groupCount: number,
): Float64Array {
  const sums = new Float64Array(groupCount)
  const totals = new Float64Array(groupCount)
  for (let at = 0; at < selected.length; at++) {
    const weight = weights[selected[at]]
    const weighted = values[selected[at]] * weight
    if (Number.isNaN(weighted)) continue
    sums[groupAt[at]] += weighted
    totals[groupAt[at]] += weight
  }
  return sums.map((total, group) => total / totals[group])
}

/** The pipe with the highest ratio in each row, and that ratio. There are none without pipe ratios. */
export function busiestPipeColumns(metrics: SheetColumn[]): SheetColumn[] {
  const pipes = metrics.filter(({ key }) => /^(ai[cv]_)?[a-z\d]+_ratio$/.test(key))
  function busiest(row: number): SheetColumn | undefined {
    let found: SheetColumn | undefined
    let highest = 0
    for (const pipe of pipes) {
      const ratio = Number(pipe.cell(row))
      if (ratio > highest) [found, highest] = [pipe, ratio]
    }
    return found
  }
  if (pipes.length === 0) return []
  return [
    { key: 'busiestPipe', cell: (row) => busiest(row)?.key.slice(0, -'_ratio'.length) ?? null },
    { key: 'busiestRatio', unit: 'ratio', cell: (row) => busiest(row)?.cell(row) ?? null },
  ]
}
