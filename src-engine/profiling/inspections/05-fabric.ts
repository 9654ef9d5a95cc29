import { sum } from '../../arithmetic'
import { predictedNsOf } from '../../prediction/fabric/predict'
import { isHostProgram } from '../../program/fabric/host-program'
import type { JobModel } from '../../program/fabric/job-model'
import type { Schedule } from '../../program/fabric/schedule'
import { busiestFirst, type CollectiveSummary, type FabricSummary } from '../../run/fabric'
import type { JobSimulation } from '../../simulation/fabric/simulate'
import type { Inspection } from '../profile'

const MAX_LISTED = 50

function collectivesOf(model: JobModel, schedule: Schedule): CollectiveSummary[] {
  const collectives = model.program.operations.filter(({ work }) => work.kind === 'collective')
  return [...Map.groupBy(collectives, ({ name }) => name)].slice(0, MAX_LISTED).map(([name, calls]) => ({
    name,
    calls: calls.length,
    ranks: calls[0].entries.length,
    flows: sum(calls.map((call) => model.planner.planOf(call)!.sent.flows)),
    simulatedUs: sum(calls.map((call) => schedule.durationNs(call))) / calls.length / 1000,
    predictedUs: sum(calls.map((call) => predictedNsOf(model, call))) / calls.length / 1000,
  }))
}

function timersOf({ program, endNs }: Schedule): FabricSummary['timers'] {
  return [...Map.groupBy(program.timers, ({ name }) => name)].slice(0, MAX_LISTED).map(([name, timers]) => ({
    name,
    us:
      timers.reduce((ns, { from, to }) => Math.max(ns, endNs[to.index] - endNs[from.index]), -Infinity) /
      1000,
  }))
}

const addFabric: Inspection = ({ experiment: { program }, simulation, run }) => {
  if (!isHostProgram(program)) return
  const { model, schedule, flows, fabric } = simulation as Required<JobSimulation>
  const links = fabric.channels.filter(({ kind }) => kind === 'link')
  const byLoad = fabric.channels.filter(({ busyUs }) => busyUs > 0).sort(busiestFirst)
  run.parts.fabric = fabric
  run.summary.fabric = {
    ranks: fabric.ranks,
    flows,
    linkBytes: sum(links.map(({ bytes }) => bytes)),
    duplicateBytes: sum(links.map(({ duplicateBytes }) => duplicateBytes)),
    busiest: [...Map.groupBy(byLoad, ({ type }) => type).values()].map(([first]) => first),
    collectives: collectivesOf(model, schedule),
    timers: timersOf(schedule),
  }
}

export default addFabric
