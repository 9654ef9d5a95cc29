import { machineOf } from '@engine/profiling/machine'
import { settingOf, type ProfileRequest } from '@engine/profiling/profile'
import { resolveSetting } from '@engine/program/kernel'
import { paramsAsJson, type Param, type Params } from '@engine/program/params'
import { loadChip } from '../../catalog/chips'
import { chipsOf, openRequest } from '../../catalog/kernels'
import type { JobContext } from '../job'

export interface KernelDescription {
  id: string
  description: string
  family: string
  chips: string[]
  variants: string[]
  variantDescriptions: Record<string, string>
  /** The request's variant and chip, or else the kernel's defaults. */
  variant: string
  chip: string
  /** The values that a run of this request would have. Defaults can follow the chip and other parameters. */
  params: Params
  paramSpecs: Record<string, Omit<Param, 'default'>>
  checkParams: Params
  /** The effects that can be switched off, and what they mean. */
  effects: Record<string, string>
}

function describe(given: ProfileRequest): KernelDescription {
  const { loaded, chip, request } = openRequest(given)
  const { kernel } = loaded
  const chips = chipsOf(kernel)
  return loaded.guard(() => {
    const { variant, params } = settingOf(loaded, chip, request)
    let effects: KernelDescription['effects']
    try {
      effects = machineOf(kernel.compile({ chip, variant, params })).effects
    } catch {
      // A form must still open on values that do not work together; running them gives the reason.
      effects = machineOf(kernel.compile(resolveSetting(kernel, loadChip(chips[0])))).effects
    }
    return {
      id: request.kernel,
      description: kernel.description,
      family: kernel.family,
      chips,
      variants: Object.keys(kernel.variants),
      variantDescriptions: kernel.variants,
      variant,
      chip: request.chip!,
      params: paramsAsJson(params),
      paramSpecs: Object.fromEntries(
        Object.entries(kernel.params).map(([name, { default: _default, ...spec }]) => [name, spec]),
      ),
      checkParams: paramsAsJson(kernel.checkParams),
      effects,
    }
  })
}

export default function describeKernelsJob(
  requests: ProfileRequest[],
  context: JobContext,
): KernelDescription[] {
  return requests.map((request) => {
    context.progress('Reading kernels')
    return context.watched(() => describe(request))
  })
}
