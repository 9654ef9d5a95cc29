import {
  makeKernel,
  type Kernel,
  type KernelHeader,
  type KernelSetting,
  type ParamSpecs,
} from '../../program/kernel'
import { GlobalMemory } from '../../program/tensors'
import { compileLaunch, type Launch } from './launch'

export * from '../../program/kit'
export type { CopyOptions, CopyShape } from './copy-calls'
export type { Core, Launch } from './launch'
export type { TQue } from './queue'
export type { Register, Scalar } from './scalar-calls'
export {
  BLOCK_BYTES,
  cubeCores,
  FRACTAL,
  isCoupled,
  memoryBytes,
  REPEAT_BYTES,
  vectorCores,
  vectorSupports,
} from './target'
export type { EventName } from './sync-calls'
export type { VectorShape } from './vector-operand'

export interface AscendKernel<Specs extends ParamSpecs, Variant extends string> extends KernelHeader<
  Specs,
  Variant
> {
  /** The host's side: declares the tensors, works out the tiling, and returns what the cores run. */
  build(setting: KernelSetting<Specs, Variant> & { gm: GlobalMemory }): Launch
}

export function defineKernel<Specs extends ParamSpecs, Variant extends string = 'default'>(
  kernel: AscendKernel<Specs, Variant>,
): Kernel {
  return makeKernel('ascend', kernel, (setting) => {
    const gm = new GlobalMemory(setting.chip)
    const launch = kernel.build({ ...setting, gm })
    return compileLaunch(setting.chip, gm.declarations, launch)
  })
}
