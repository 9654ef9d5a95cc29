import type { OpenRun } from '../../run/run'
import { operatorsOf, type Operators } from './operators'

/** One of two compared runs, with those of its operators that take part. */
export interface Side {
  run: OpenRun
  operators?: Operators
}

export function sideOf(run: OpenRun, operator?: string): Side {
  const tasks = run.part('tasks')
  return { run, operators: tasks?.count ? operatorsOf(tasks, operator) : undefined }
}

export const isKernel = ({ run, operators }: Side): boolean =>
  !operators && run.summary.origin === 'simulated'
