import { predictJob } from '../../prediction/fabric/predict'
import { FABRIC_EFFECTS } from '../../program/fabric/effects'
import type { HostProgram } from '../../program/fabric/host-program'
import { simulateJob } from '../../simulation/fabric/simulate'
import { executeJob, type KernelExecutor } from '../../values/fabric/execute'
import { jobModelOf } from '../fabric/job-models'
import { splitJobGap } from '../fabric/split-gap'
import { machineOf, type Machine } from '../machine'

const fabricMachine: Machine<HostProgram> = {
  effects: FABRIC_EFFECTS,
  // Every flow is simulated, and their number is not known until they are planned.
  chooseSampling: () => ({ instructions: Infinity, issued: Infinity }),
  simulate: (program, options) =>
    simulateJob(
      jobModelOf(program, options.effects, () => options.onProgress?.(0)),
      options,
    ),
  predict: (program, { effects, maxSlices, onProgress }) =>
    predictJob(jobModelOf(program, effects, onProgress), maxSlices),
  splitGap: splitJobGap,
  execute(program, store, onProgress) {
    const executeKernel: KernelExecutor = (kernel, own) => machineOf(kernel).execute(kernel, own, onProgress)
    return executeJob(program, store, new Set(Object.keys(FABRIC_EFFECTS)), executeKernel, onProgress)
  },
}

export default fabricMachine
