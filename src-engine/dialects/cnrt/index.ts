import type { Kernel, KernelHeader, KernelSetting, ParamSpecs } from '../../program/kernel'
import { defineKernel as defineJob, type Hosts, type Job } from '../fabric'
import { Runtime } from './runtime'

export * from '../../program/kit'
export type { Graph as TaskTopo } from '../fabric'
export type { Runtime } from './runtime'

export interface Application extends Pick<Hosts, 'reference'> {
  /** One thread, which feeds every device. */
  host(rt: Runtime): void
}

export interface CnrtKernel<Specs extends ParamSpecs, Variant extends string> extends KernelHeader<
  Specs,
  Variant
> {
  /** Declares the buffers, in place of cnrtMalloc and cnrtHostMalloc. `chip` is the topology. */
  build(setting: KernelSetting<Specs, Variant> & { job: Job }): Application
}

export function defineKernel<Specs extends ParamSpecs, Variant extends string = 'default'>(
  kernel: CnrtKernel<Specs, Variant>,
): Kernel {
  return defineJob<Specs, Variant>({
    chips: ['mlu370-pcie2'],
    ...kernel,
    build(setting) {
      const { host, reference } = kernel.build(setting) ?? {}
      return { hosts: 1, reference, host: host && ((h) => host(new Runtime(h, setting.job.ranks))) }
    },
  })
}
