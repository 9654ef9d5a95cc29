import type { Chip } from '../chips/schema'
import type { LoadedKernel } from '../dialects/load-kernel'
import { InputError, unknownName } from '../errors'
import type { ParamValue } from '../program/params'
import { startedFrom } from '../program/start-state'
import { Experiment, type ProgressListener } from './experiment'
import { settingOf, type ProfileRequest } from './profile'

/** A value that the kernel refuses has a reason in place of times. */
export interface SweepPoint {
  value: ParamValue
  simulatedUs?: number
  predictedUs?: number
  extrapolated?: boolean
  refusal?: string
}

/** Simulation and prediction for each value of one parameter. */
export function sweep(
  loaded: LoadedKernel,
  chip: Chip,
  request: ProfileRequest,
  param: string,
  values: ParamValue[],
  onProgress?: ProgressListener,
): SweepPoint[] {
  const { kernel, guard } = loaded
  if (!Object.hasOwn(kernel.params, param)) throw unknownName('parameter', param, Object.keys(kernel.params))
  return values.map((value, index) => {
    try {
      return guard(() => {
        const program = kernel.compile(
          settingOf(loaded, chip, { ...request, params: { ...request.params, [param]: value } }),
        )
        const experiment = new Experiment(startedFrom(program, request.start), {
          without: request.without,
          onProgress: () => onProgress?.(`${param} = ${value}`, index / values.length),
        })
        const { timeNs, extrapolated } = experiment.simulate({ exact: request.exact })
        return {
          value,
          simulatedUs: timeNs / 1000,
          predictedUs: experiment.predict({ exact: request.exact }).timeNs / 1000,
          extrapolated,
        }
      })
    } catch (error) {
      if (error instanceof InputError) return { value, refusal: error.message }
      throw error
    }
  })
}
