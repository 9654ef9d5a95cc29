import type { Lane } from '../../program/fabric/host-program'
import { laneWorkOf, type JobModel } from '../../program/fabric/job-model'
import type { Schedule } from '../../program/fabric/schedule'
import type { PipeUsage } from '../../run/usage'

/** Each host and queue as a pipe of its rank. */
export function laneUsage(model: JobModel, schedule: Schedule): PipeUsage[] {
  const pipes = new Map<Lane, PipeUsage>(
    model.program.lanes.map((lane) => [
      lane,
      {
        core: `rank ${lane.rank}`,
        coreKind: 'rank',
        pipe: lane.name,
        activeNs: 0,
        waitNs: {},
        resources: [],
      },
    ]),
  )
  for (const operation of schedule.started) {
    const activeNs = schedule.durationNs(operation)
    const work = laneWorkOf(model, operation)
    for (const entry of operation.entries) {
      const pipe = pipes.get(entry.lane)!
      const { ns, cause } = schedule.waitOf(operation, entry)
      pipe.activeNs += activeNs
      if (ns > 0) pipe.waitNs[cause] = (pipe.waitNs[cause] ?? 0) + ns
      if (!work || work.amount === 0 || work.idealNs === 0) continue
      let use = pipe.resources.find(({ name }) => name === work.resource.name)
      if (!use)
        pipe.resources.push(
          (use = { ...work.resource, peakPerNs: 1, amount: 0, activeNs: 0, instructions: 0 }),
        )
      const idealNs = use.amount / use.peakPerNs + work.idealNs
      use.amount += work.amount
      use.peakPerNs = use.amount / idealNs
      use.activeNs += activeNs
      use.instructions++
    }
  }
  return [...pipes.values()]
}
