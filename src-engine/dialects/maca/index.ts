import {
  makeKernel,
  type Kernel,
  type KernelHeader,
  type KernelSetting,
  type ParamSpecs,
} from '../../program/kernel'
import { GlobalMemory } from '../../program/tensors'
import type { WaveFigures } from '../../program/waves/figures'
import { compileLaunch, type Launch } from './launch'
import { Target, type Arrays } from './target'

export * from '../../program/kit'
export { waveFiguresOf as deviceOf } from '../../program/waves/figures'
export type { IndexOfLane, Lanes } from './lanes'
export type { Launch, Wave } from './launch'
export { MAX_LANE_BYTES } from './target'
export type { Value } from './wave-base'

export interface Host {
  gm: GlobalMemory
  shared: Arrays
  /** Private memory: what a compiler cannot keep in registers. */
  stack: Arrays
  device: WaveFigures
}

export interface MacaKernel<Specs extends ParamSpecs, Variant extends string> extends KernelHeader<
  Specs,
  Variant
> {
  /** The host's side: declares the tensors and arrays, and returns the grid and what each wave runs. */
  build(setting: KernelSetting<Specs, Variant> & Host): Launch
}

export function defineKernel<Specs extends ParamSpecs, Variant extends string = 'default'>(
  kernel: MacaKernel<Specs, Variant>,
): Kernel {
  return makeKernel('metax', kernel, (setting) => {
    const target = new Target(setting.chip)
    const gm = new GlobalMemory(setting.chip)
    const launch = kernel.build({
      ...setting,
      gm,
      shared: target.shared,
      stack: target.private,
      device: target.figures,
    })
    return compileLaunch(target, gm.declarations, launch)
  })
}
