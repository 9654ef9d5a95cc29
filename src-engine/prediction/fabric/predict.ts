import { predecessorsOf, type Operation } from '../../program/fabric/host-program'
import { laneWorkOf, type JobModel } from '../../program/fabric/job-model'
import { inDependencyOrder } from '../../program/fabric/order'
import { Schedule } from '../../program/fabric/schedule'
import { Recorder } from '../../run/recorder'
import type { Prediction } from '../verrocchio'

/** An operation's time if it has the links and the cores to itself. */
export function predictedNsOf({ planner, timeKernel }: JobModel, operation: Operation): number {
  const { work } = operation
  if (work.kind === 'kernel') return timeKernel(work.program).predictedNs()
  return planner.costs.fixedNs(work) + (planner.planOf(operation)?.time.stepwiseNs ?? 0)
}

/** The longest path through the operations, each at its closed-form time. */
export function predictJob(model: JobModel, maxSlices = 0): Prediction {
  const recorder = maxSlices > 0 ? new Recorder() : undefined
  const schedule = new Schedule(model.program, recorder)
  for (const operation of inDependencyOrder(model.program)) {
    const startNs = schedule.endOf(predecessorsOf(operation))
    schedule.start(operation, startNs)
    schedule.endNs[operation.index] = startNs + predictedNsOf(model, operation)
  }
  const { timeNs } = schedule
  schedule.record(maxSlices, (operation) => laneWorkOf(model, operation))
  return { timeNs, withoutSkewNs: timeNs, recording: recorder?.finish(timeNs) }
}
