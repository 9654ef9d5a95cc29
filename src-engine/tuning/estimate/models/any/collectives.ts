import { ceilDiv, sum } from '../../../../arithmetic'
import { InputError } from '../../../../errors'
import type { ProfileRequest } from '../../../../profiling/profile'
import { measuredCallOf, type MeasuredCall } from '../../communication'
import type { OperatorModel, PlanContext } from '../../model'

/** Chips whose servers are wired as in the built-in topologies. */
const WIRED_FAMILY = 'ascend-910b'
const RANKS_PER_SERVER = 8

/** The operator's type, the collective, and what one of p ranks sends for each byte of its buffer. */
const COLLECTIVES: [types: RegExp, op: string, sentPerByte: (ranks: number) => number][] = [
  [/^hc(om|cl)_?allreduce/i, 'allreduce', (p) => (2 * (p - 1)) / p],
  [/^hc(om|cl)_?allgather/i, 'allgather', (p) => p - 1],
  [/^hc(om|cl)_?reducescatter/i, 'reducescatter', (p) => (p - 1) / p],
  [/^hc(om|cl)_?alltoall/i, 'alltoall', (p) => (p - 1) / p],
  [/^hc(om|cl)_?(broadcast|send|receive|recv|batchsendrecv)/i, 'broadcast', () => 1],
]

function callOf({ chip, source }: PlanContext): MeasuredCall {
  if (![chip.id, ...chip.ancestors].includes(WIRED_FAMILY))
    throw new InputError(`No built-in topology describes the links of ${chip.id}.`)
  const call = source && measuredCallOf(source.run, source.task)
  if (!call) throw new InputError('The capture has no communication file that gives its size.')
  if (call.links.length === 0) throw new InputError('The capture does not show the ranks of its group.')
  return call
}

function topologyOf(
  { links }: MeasuredCall,
  ranks: number,
): Pick<ProfileRequest, 'chip' | 'overrides' | 'variant'> {
  const uses = (transport: string): boolean => links.some((link) => link.transport === transport)
  if (!uses('RDMA') && ranks <= RANKS_PER_SERVER) return { chip: '910b4-mesh8', variant: 'direct' }
  const perServer = uses('HCCS') ? Math.min(RANKS_PER_SERVER, ceilDiv(ranks, 2)) : 1
  const overrides = { 'dialect.server.ranks': perServer, 'dialect.clos.servers': ceilDiv(ranks, perServer) }
  return { chip: '910b4-2x8', overrides, variant: ranks % perServer === 0 ? 'hierarchical' : 'ring' }
}

/** A capture gives no shapes for these, so the size is worked back from the bytes that crossed the links. */
const collectiveModels = COLLECTIVES.map(([types, op, sentPerByte]): OperatorModel => ({
  types,
  plan(_, context) {
    const call = callOf(context)
    const isPair = call.op.kind === 'p2p'
    const ranks = isPair
      ? 2
      : call.links.reduce((most, { source, target }) => Math.max(most, source + 1, target + 1), 2)
    const bytes = Math.max(1, Math.round(sum(call.transfers.map((one) => one.bytes)) / sentPerByte(ranks)))
    // A task's time starts on the device.
    return {
      request: {
        kernel: 'fabric/collective',
        ...topologyOf(call, ranks),
        params: { op, bytes, ranks },
        without: ['launch'],
      },
    }
  },
}))

export default collectiveModels
