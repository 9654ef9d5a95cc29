import { sum } from '../../arithmetic'
import type { Effects } from '../../program/effects'
import type { HostProgram } from '../../program/fabric/host-program'
import type { JobModel, KernelTime } from '../../program/fabric/job-model'
import { Planner } from '../../program/fabric/planner'
import type { Program } from '../../program/program'
import type { Usage } from '../../run/usage'
import { Experiment } from '../experiment'

/** Plans and kernel times are costly, and the simulation, the prediction and the gap all ask for them. */
const latestModels = new WeakMap<HostProgram, { key: string; model: JobModel }>()
const kernelTimes = new WeakMap<Program, Map<boolean, KernelTime>>()

/** The pipe and the unit that need the most time for each core. */
function busiestWork({ pipes }: Usage): KernelTime['work'] {
  const uses = pipes.flatMap(({ coreKind, pipe, core, resources }) =>
    resources.map((use) => ({ ...use, core, key: `${coreKind} ${pipe} ${use.unit}` })),
  )
  return [...Map.groupBy(uses, ({ key }) => key).values()]
    .map((group) => ({
      unit: group[0].unit,
      amount: sum(group.map(({ amount }) => amount)),
      idealNs:
        sum(group.map((use) => use.amount / use.peakPerNs)) / new Set(group.map(({ core }) => core)).size,
    }))
    .sort((a, b) => b.idealNs - a.idealNs)[0]
}

function simulateKernel(kernel: Program, hasEffects: boolean, onProgress?: () => void): KernelTime {
  const experiment = new Experiment(kernel, { without: hasEffects ? [] : ['all'], onProgress })
  const { timeNs: ns, instructions, issued, usage } = experiment.simulate()
  const cores = [...Map.groupBy(usage.pipes, ({ coreKind }) => coreKind)].map(([kind, pipes]) => [
    kind,
    new Set(pipes.map(({ core }) => core)).size,
  ])
  let predictedNs: number | undefined
  return {
    ns,
    predictedNs: () => (predictedNs ??= experiment.predict().timeNs),
    cores: Object.fromEntries(cores),
    instructions,
    issued,
    work: busiestWork(usage),
  }
}

export function jobModelOf(program: HostProgram, effects: Effects, onProgress?: () => void): JobModel {
  const key = [...effects].join()
  const latest = latestModels.get(program)
  if (latest?.key === key) return latest.model
  const hasEffects = effects.has('kernel-effects')
  const model: JobModel = {
    program,
    planner: new Planner(program, effects, { onProgress }),
    timeKernel(kernel) {
      if (!kernelTimes.has(kernel)) kernelTimes.set(kernel, new Map())
      const times = kernelTimes.get(kernel)!
      if (!times.has(hasEffects)) times.set(hasEffects, simulateKernel(kernel, hasEffects, onProgress))
      return times.get(hasEffects)!
    },
  }
  latestModels.set(program, { key, model })
  return model
}
