import {
  alignUp,
  ceilDiv,
  choice,
  defineKernel,
  DTYPE_BYTES,
  int,
  layoutOf,
  requires,
} from 'pipescope/fabric'

export default defineKernel({
  description: 'One collective over the first ranks of a topology, by each of the built-in algorithms.',
  chips: ['910b4-2x8', '910b4-mesh8', 'switch8'],
  variants: {
    ring: 'Each rank talks only to the next, one block at a time.',
    direct: 'Every rank writes to every other at once.',
    'halving-doubling': 'A logarithmic number of steps, between halves of the group.',
    hierarchical: 'Directly inside each server, and between servers along ranks of the same index.',
  },
  params: {
    op: choice(['allreduce', 'allgather', 'reducescatter', 'broadcast', 'alltoall']),
    bytes: int(64 * 2 ** 20, {
      description: "Of each rank's send buffer, rounded up to whole elements and blocks",
    }),
    ranks: int(({ chip }) => layoutOf(chip).ranks),
    dtype: choice(['fp16', 'bf16', 'fp32', 'int32']),
  },
  checkParams: { bytes: 2002 },

  build({ job, variant: algorithm, params: { op, bytes, ranks, dtype } }) {
    requires(ranks <= job.ranks, `ranks is ${ranks}, and the topology has ${job.ranks}.`)
    const hasBlocks = op === 'reducescatter' || op === 'alltoall'
    const length = alignUp(ceilDiv(bytes, DTYPE_BYTES[dtype]), hasBlocks ? ranks : 1)
    const send = job.input('send', dtype, length)
    const receive = job.output(
      'receive',
      dtype,
      op === 'allgather' ? length * ranks : op === 'reducescatter' ? length / ranks : length,
    )
    const options = { algorithm, group: Array.from({ length: ranks }, (_, rank) => rank) }
    return {
      hosts: ranks,
      host(h) {
        const queue = h.queue()
        if (op === 'allreduce') queue.allReduce(send, receive, options)
        else if (op === 'allgather') queue.allGather(send, receive, options)
        else if (op === 'reducescatter') queue.reduceScatter(send, receive, options)
        else if (op === 'alltoall') queue.allToAll(send, receive, options)
        else queue.broadcast(send, receive, 0, options)
      },
    }
  },
})
