import { z } from 'zod'
import { fabricWindow } from '@engine/analysis/fabric-window'
import { InputError } from '@engine/errors'
import { busiestFirst, type ChannelUse, type Fabric } from '@engine/run/fabric'
import type crossoverJob from '../../jobs/work/crossover'
import { call, type CallContext } from '../api'
import { profileRequest } from '../profile-request'

const MAX_SIZES = 64

function fabricOf(run: string, { store }: CallContext): Fabric {
  const opened = store.open(run)
  const fabric = opened.part('fabric')
  if (!fabric) throw new InputError(`Run ${opened.id} is not a simulation on a topology.`)
  return fabric
}

export const calls = {
  /** The part of the topology around a rank, with the load of its links over time. */
  getFabric: call(z.object({ run: z.string(), rank: z.int().optional() }), ({ run, rank }, context) =>
    fabricWindow(fabricOf(run, context), rank),
  ),

  /** Every channel that carried something, the busiest first. */
  listChannels: call(z.object({ run: z.string() }), ({ run }, context): ChannelUse[] =>
    fabricOf(run, context)
      .channels.filter(({ busyUs }) => busyUs > 0)
      .sort(busiestFirst),
  ),

  crossover: call(
    z.object({
      request: profileRequest,
      param: z.string().optional(),
      values: z.array(z.number().positive()).min(1).max(MAX_SIZES).optional(),
      variants: z.array(z.string()).min(1).max(MAX_SIZES).optional(),
    }),
    (input, context) => context.jobs.run<typeof crossoverJob>('crossover', input, context),
  ),
}

type FabricCalls = typeof calls
declare module '../api' {
  interface Api extends FabricCalls {}
}
