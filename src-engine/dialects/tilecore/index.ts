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
export type { Core, MmaOptions } from './core'
export type { Launch } from './launch'
export { INDEXED_ADDRESSES, type CopyShape } from './memory-calls'
export { peCount, REGISTER_BYTES } from './target'
export { FORMATS, fp6At, mmaShape, type Format, type MmaShape, type Tile } from './tiles'

export interface TileCoreKernel<Specs extends ParamSpecs, Variant extends string> extends KernelHeader<
  Specs,
  Variant
> {
  /** The host's side: declares the tensors and returns what the cores run. */
  build(setting: KernelSetting<Specs, Variant> & { gm: GlobalMemory }): Launch
}

export function defineKernel<Specs extends ParamSpecs, Variant extends string = 'default'>(
  kernel: TileCoreKernel<Specs, Variant>,
): Kernel {
  return makeKernel('tilecore', kernel, (setting) => {
    const gm = new GlobalMemory(setting.chip)
    const launch = kernel.build({ ...setting, gm })
    return compileLaunch(setting.chip, gm.declarations, launch)
  })
}
