import { sum } from '../../../arithmetic'
import type { Chip } from '../../../chips/schema'
import { taskText, type Tasks } from '../../../run/tasks'
import { meansByGroup } from '../../capture/task-metrics'
import { groupTasks, selectTasks } from '../../capture/task-selection'
import { rooflineOfWorkload } from '../roofline'
import { REMEDIES, type Thresholds, type Verdict } from '../verdict'
import { NO_CHIP_NOTE, Peaks } from './pipes'
import { taskWorkload } from './task'

const MAX_OPERATORS = 200

/** The calls of one type and shape, judged by their mean. */
export interface JudgedOperator {
  /** The call whose duration is nearest to the mean. */
  task: number
  type: string
  shapes: string
  calls: number
  totalUs: number
  verdict: Verdict
  component: string
  utilisation: number
  /** A bound: what its calls would save if its fullest component never rested. */
  headroomUs: number
  remedies: string[]
}

export interface CaptureDiagnosis {
  /** The most time first. Communication, and operators without pipe times, have no verdict. */
  byVerdict: { verdict: Verdict | 'communication' | 'unknown'; calls: number; totalUs: number }[]
  /** The most headroom first. */
  operators: JudgedOperator[]
  notes: string[]
}

function notesOf(tasks: Tasks, judgedCalls: number, unknownCalls: number, chip?: Chip): string[] {
  if (judgedCalls === 0)
    return [
      'The capture has no pipe times, so no operator can be judged. Profile at level 1 or higher, with the PipeUtilization metrics.',
    ]
  const hasShapes = tasks.text.inputShapes.some((id) => /\d/.test(tasks.strings[id]))
  return [
    !chip && NO_CHIP_NOTE,
    !hasShapes &&
      'The capture has no shapes, so a bound pipe cannot be told from an inefficient one. Record shapes to tell them apart.',
    'An operator table counts neither vector operations nor the real traffic: bytes come from shapes, and a busy vector unit is taken to be at its peak. "msprof op" counts both for one kernel.',
    unknownCalls > 0 && 'Operators without pipe times, such as those on the AI CPU, have no verdict.',
  ].filter((note) => note !== false)
}

export function diagnoseCapture(
  tasks: Tasks,
  { chip, thresholds }: { chip?: Chip; thresholds?: Partial<Thresholds> },
): CaptureDiagnosis {
  const peaks = chip && new Peaks(chip)
  const { selected } = selectTasks(tasks, { kind: 'compute' })
  const { groupAt, firstTasks } = groupTasks(tasks, selected, 'shape')
  const weights = new Float64Array(tasks.count).fill(1)
  const meansOf = (values: Float64Array): Float64Array =>
    meansByGroup({ key: '', unit: 'plain', values, weights }, selected, groupAt, firstTasks.length)
  const meanNs = meansOf(tasks.durNs)
  const counters = new Map(Object.entries(tasks.numbers).map(([name, values]) => [name, meansOf(values)]))
  const callCounts = new Uint32Array(firstTasks.length)
  const typical = [...firstTasks]
  groupAt.forEach((group, at) => {
    const offMean = (task: number): number => Math.abs(tasks.durNs[task] - meanNs[group])
    if (offMean(selected[at]) < offMean(typical[group])) typical[group] = selected[at]
    callCounts[group]++
  })

  const operators = typical.flatMap((task, group): JudgedOperator[] => {
    const reading = {
      task,
      durNs: meanNs[group],
      counter: (name: string) => counters.get(name)?.[group] ?? NaN,
    }
    const roofline = rooflineOfWorkload(taskWorkload(tasks, reading, peaks), thresholds)
    if (!roofline) return []
    const { verdict, component, components } = roofline
    const [calls, totalUs] = [callCounts[group], (callCounts[group] * meanNs[group]) / 1000]
    const utilisation = Math.max(...components.map((each) => each.utilisation))
    const [type, shapes] = [taskText(tasks, 'type', task), taskText(tasks, 'inputShapes', task)]
    const headroomUs = totalUs * (1 - utilisation)
    return [
      {
        task,
        type,
        shapes,
        calls,
        totalUs,
        verdict,
        component,
        utilisation,
        headroomUs,
        remedies: REMEDIES[verdict],
      },
    ]
  })

  const totalsOf = (some: JudgedOperator[]): { calls: number; totalUs: number } => ({
    calls: sum(some.map(({ calls }) => calls)),
    totalUs: sum(some.map(({ totalUs }) => totalUs)),
  })
  const usOf = (some: Uint32Array): number => sum(Array.from(some, (task) => tasks.durNs[task] || 0)) / 1000
  const judged = totalsOf(operators)
  const communication = selectTasks(tasks, { kind: 'communication' }).selected
  const unknown = { calls: selected.length - judged.calls, totalUs: usOf(selected) - judged.totalUs }
  const byVerdict: CaptureDiagnosis['byVerdict'] = [
    ...[...Map.groupBy(operators, ({ verdict }) => verdict)].map(([verdict, some]) => ({
      verdict,
      ...totalsOf(some),
    })),
    { verdict: 'communication', calls: communication.length, totalUs: usOf(communication) },
    { verdict: 'unknown', ...unknown },
  ]
  return {
    byVerdict: byVerdict.filter(({ calls }) => calls > 0).sort((a, b) => b.totalUs - a.totalUs),
    operators: operators.sort((a, b) => b.headroomUs - a.headroomUs).slice(0, MAX_OPERATORS),
    notes: notesOf(tasks, judged.calls, unknown.calls, chip),
  }
}
