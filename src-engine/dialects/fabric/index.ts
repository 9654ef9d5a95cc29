import {
  makeKernel,
  type Kernel,
  type KernelHeader,
  type KernelSetting,
  type ParamSpecs,
} from '../../program/kernel'
import { compileJob, type Hosts } from './compile'
import type { Job } from './job'

export * from '../../program/kit'
export type { Buffer, Place } from '../../program/fabric/buffers'
export type { Exchange, WriteOptions } from '../../program/fabric/exchange'
export type { Algorithm } from '../../program/fabric/host-program'
export { ALGORITHMS } from './algorithms/gather-reduce'
export type { Hosts } from './compile'
export type { Host } from './host'
export type { Job } from './job'
export type { Queue } from './queue'
export type { Event, Graph } from './queue-base'
export { layoutOf } from './job'
export { routeTokens, type TokenRouting } from './token-routing'

export interface FabricKernel<Specs extends ParamSpecs, Variant extends string> extends KernelHeader<
  Specs,
  Variant
> {
  /** Declares the buffers, and returns what the hosts run. `chip` is the topology. */
  build(setting: KernelSetting<Specs, Variant> & { job: Job }): Hosts
}

export function defineKernel<Specs extends ParamSpecs, Variant extends string = 'default'>(
  kernel: FabricKernel<Specs, Variant>,
): Kernel {
  return makeKernel('fabric', kernel, (setting) =>
    compileJob(setting.chip, (job) => kernel.build({ ...setting, job })),
  )
}
