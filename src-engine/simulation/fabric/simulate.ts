import { sum } from '../../arithmetic'
import { laneWorkOf, type JobModel } from '../../program/fabric/job-model'
import { Schedule } from '../../program/fabric/schedule'
import type { Fabric } from '../../run/fabric'
import { Recorder } from '../../run/recorder'
import type { Simulation, SimulationOptions } from '../simulate'
import { channelTotalsOf, fabricOf } from './channel-use'
import { JobRunner, type JobObserver } from './job-runner'
import { laneUsage } from './lane-usage'
import { LinkLanes } from './link-lanes'
import { LoadHistory } from './load-history'

const FLOWS_PER_REPORT = 1 << 10

export interface JobSimulation extends Simulation {
  model: JobModel
  schedule: Schedule
  /** Those that crossed a channel. */
  flows: number
  /** Only with a recording. */
  fabric?: Fabric
}

/** A discrete-event simulation of every host, queue and flow of a job. */
export function simulateJob(
  model: JobModel,
  { maxSlices = 0, onProgress }: Omit<SimulationOptions, 'effects'>,
): JobSimulation {
  const { topology, operations } = model.program
  const totals = channelTotalsOf(model)
  const recorder = maxSlices > 0 ? new Recorder() : undefined
  const schedule = new Schedule(model.program, recorder)
  const lanes = recorder && new LinkLanes(recorder, topology, totals.bytes)
  const history = recorder && new LoadHistory(topology.channels.length)
  let flows = 0
  const observer: JobObserver = {
    onLoad:
      history &&
      ((channel, timeNs, perNs) => {
        history.set(channel, timeNs, perNs)
        lanes!.setRate(channel, timeNs, perNs)
      }),
    onSent({ name }, flow, bytes, timeNs) {
      lanes?.addFlow(name, flow, bytes, timeNs)
      if (++flows % FLOWS_PER_REPORT === 0) onProgress?.(flows)
    },
  }
  new JobRunner(model, schedule, observer).run()

  const { timeNs } = schedule
  const isWhole = schedule.record(maxSlices, (operation) => laneWorkOf(model, operation))
  const kernels = operations.flatMap(({ work }) =>
    work.kind === 'kernel' ? [model.timeKernel(work.program)] : [],
  )
  return {
    timeNs,
    instructions: operations.length + flows + sum(kernels.map(({ instructions }) => instructions)),
    issued: operations.length + flows + sum(kernels.map(({ issued }) => issued)),
    extrapolated: kernels.some(({ instructions, issued }) => instructions > issued),
    usage: {
      pipes: laneUsage(model, schedule),
      links: topology.channels.flatMap(({ name, kind }, channel) =>
        kind === 'relay' || totals.bytes[channel] === 0
          ? []
          : [
              {
                name,
                peakBytesPerNs: model.planner.costs.capacityPerNs[channel],
                bytes: totals.bytes[channel],
              },
            ],
      ),
    },
    idleEffects: [],
    recording: recorder && { ...recorder.finish(timeNs), truncated: !isWhole },
    model,
    schedule,
    flows,
    fabric: history && fabricOf(model, totals, history, timeNs),
  }
}
