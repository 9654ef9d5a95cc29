import { sum } from '../../arithmetic'
import type { Chip } from '../../chips/schema'
import { InputError } from '../../errors'
import type { ProfileRequest } from '../../profiling/profile'
import type { ProgressListener } from '../../profiling/experiment'
import type { OpenRun } from '../../run/run'
import { taskText } from '../../run/tasks'
import { RequestTimer } from '../accuracy/request-timer'
import type { Catalog } from '../accuracy/time-request'
import { compareLinks, type LinkComparison } from './communication'
import { operatorOf, operatorText } from './operator'
import { schedule, type CacheMode } from './schedule'

export interface EstimatedTask {
  name: string
  type: string
  /** Its type, shapes, dtypes and formats. */
  operator: string
  isCommunication: boolean
  measuredUs: number
  /** Simulated; null where there is no model. */
  modelUs: number | null
  predictedUs: number | null
  rooflineUs: number | null
  /** Its place in `Estimate.requests`. */
  request?: number
  /** Why there is no model. */
  reason?: string
}

/** Sums over some tasks. The model's times cover the same tasks as `coveredUs`. */
export interface EstimateTotals {
  tasks: number
  measuredUs: number
  coveredUs: number
  modelUs: number
  predictedUs: number
  rooflineUs: number
}

export interface Estimate {
  chip: string
  cache: CacheMode
  /** In the run's order. */
  tasks: EstimatedTask[]
  /** Each distinct simulation. `profile` opens it as a run. */
  requests: ProfileRequest[]
  compute: EstimateTotals
  communication: EstimateTotals
  links: LinkComparison[]
  /** The most measured time first. */
  byType: (EstimateTotals & { type: string })[]
}

function totalsOf(tasks: EstimatedTask[]): EstimateTotals {
  const covered = tasks.filter(({ modelUs }) => modelUs !== null)
  const total = (of: EstimatedTask[], field: keyof EstimatedTask & `${string}Us`): number =>
    sum(of.map((task) => task[field] || 0))
  return {
    tasks: tasks.length,
    measuredUs: total(tasks, 'measuredUs'),
    coveredUs: total(covered, 'measuredUs'),
    modelUs: total(covered, 'modelUs'),
    predictedUs: total(covered, 'predictedUs'),
    rooflineUs: total(covered, 'rooflineUs'),
  }
}

/** Models every task of a measured run on a chip. `chipName` is how a request names that chip. */
export function estimate(
  run: OpenRun,
  { chip, chipName, cache }: { chip: Chip; chipName: string; cache: CacheMode },
  catalog: Catalog,
  onProgress?: ProgressListener,
): Estimate {
  const source = run.part('tasks')
  if (!source?.count)
    throw new InputError(`Run ${run.id} has no table of operators, so there is nothing to estimate.`)
  const operators = Array.from({ length: source.count }, (_, task) => ({
    operator: operatorOf(source, task),
    source: { run, task },
  }))
  const assignments = schedule(operators, chip, cache, catalog, () => onProgress?.('Choosing kernels'))
  let done = 0
  const timer = new RequestTimer(catalog, {
    predict: true,
    onProgress: () => onProgress?.('Simulating operators', done / source.count),
  })
  const tasks = assignments.map(({ request, reason }, task): EstimatedTask => {
    done = task
    const timed = request && timer.time(request, chip)
    return {
      name: taskText(source, 'name', task),
      type: operators[task].operator.type,
      operator: operatorText(operators[task].operator),
      isCommunication: source.isCommunication[task] === 1,
      measuredUs: source.durNs[task] / 1000,
      modelUs: timed?.timing?.simulatedUs ?? null,
      predictedUs: timed?.timing?.predictedUs ?? null,
      rooflineUs: timed?.timing?.rooflineUs ?? null,
      request: timed?.timing && timed.index,
      reason: reason ?? timed?.refusal,
    }
  })
  return {
    chip: chip.id,
    cache,
    tasks,
    requests: timer.requests.map((request) => ({ chip: chipName, ...request })),
    compute: totalsOf(tasks.filter(({ isCommunication }) => !isCommunication)),
    communication: totalsOf(tasks.filter(({ isCommunication }) => isCommunication)),
    links: compareLinks(run, tasks),
    byType: [...Map.groupBy(tasks, ({ type }) => type)]
      .map(([type, ofType]) => ({ type, ...totalsOf(ofType) }))
      .sort((a, b) => b.measuredUs - a.measuredUs),
  }
}
