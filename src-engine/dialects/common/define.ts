import type { Chip } from '../../chips/schema'
import {
  makeKernel,
  type Kernel,
  type KernelHeader,
  type KernelSetting,
  type ParamSpecs,
} from '../../program/kernel'
import type { TensorDeclaration } from '../../program/memory'
import type { Program } from '../../program/program'
import { GlobalMemory } from '../../program/tensors'

export interface Definition<Specs extends ParamSpecs, Variant extends string, Launch> extends KernelHeader<
  Specs,
  Variant
> {
  /** The host's side: declares the tensors, works out the tiling, and returns what the chip runs. */
  build(setting: KernelSetting<Specs, Variant> & { gm: GlobalMemory }): Launch
}

/** A dialect's `defineKernel`. */
export function kernelDefiner<Launch>(
  family: string,
  globalMemoryName: string,
  compile: (chip: Chip, tensors: TensorDeclaration[], launch: Launch) => Program,
) {
  return <Specs extends ParamSpecs, Variant extends string = 'default'>(
    kernel: Definition<Specs, Variant, Launch>,
  ): Kernel =>
    makeKernel(family, kernel, (setting) => {
      const gm = new GlobalMemory(setting.chip, globalMemoryName)
      const launch = kernel.build({ ...setting, gm })
      return compile(setting.chip, gm.declarations, launch)
    })
}
