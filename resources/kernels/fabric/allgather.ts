import { defineKernel, int, layoutOf, requires, type Exchange, type Place } from 'pipescope/fabric'

/** The part of each message that goes over the direct links, so that it arrives together with the relayed part. */
function directShare(c: Exchange, bytes: number, relays: number, isMultiWrite: boolean): number {
  const peers = c.ranks.length - 1
  const directNs = bytes / c.bytesPerNs(c.ranks[0], c.ranks[1])
  const sentCopies = isMultiWrite ? 1 : peers
  // With many relays, a link to the other group carries our first legs and that group's second legs.
  const linkCopies = relays === 1 ? sentCopies : (sentCopies + peers) / relays
  const relayedNs = Math.max(
    linkCopies * directNs,
    isMultiWrite ? c.relayNs(bytes, peers) : peers * c.relayNs(bytes, 1),
  )
  return relayedNs / (directNs + relayedNs)
}

export default defineKernel({
  description:
    'AllGather in groups of ranks, each of which can borrow the idle links of a neighbouring group.',
  chips: ['910b4-mesh8', '910b4-2x8', 'switch8'],
  variants: {
    direct: 'Every rank writes to each of its peers over their own link.',
    'unicast-paired': 'A part goes through one partner in the other group, once for each peer.',
    'multiwrite-paired': 'That part goes to the partner once, and the partner copies it.',
    'unicast-full': 'The relayed part is spread over all ranks of the other group, once for each peer.',
    'multiwrite-full': 'Each of those ranks gets its piece once, and copies it.',
  },
  params: {
    bytes: int(16 * 2 ** 20, { description: 'What each rank contributes' }),
    group: int(
      ({ chip }) => {
        const { ranks, ranksPerServer, isMesh } = layoutOf(chip)
        return isMesh && ranksPerServer % 2 === 0 && ranksPerServer >= 4 ? ranksPerServer / 2 : ranks
      },
      { description: 'Ranks in each group. With all in one, there is no relay to borrow' },
    ),
  },
  checkParams: { bytes: 10_007 },

  build({ job, variant, params: { bytes, group: size } }) {
    const groups = job.ranks / size
    requires(
      groups === 1 || groups % 2 === 0,
      `group must make one group of the ${job.ranks} ranks, or an even number of groups.`,
    )
    const part = job.input('part', 'uint8', bytes)
    const whole = job.output('whole', 'uint8', bytes * size)
    const isMultiWrite = variant.startsWith('multiwrite')
    const membersOf = (group: number): number[] =>
      Array.from({ length: size }, (_, index) => group * size + index)

    function gather(c: Exchange): void {
      const neighbours = groups > 1 ? membersOf((c.ranks[0] / size) ^ 1) : []
      for (const [position, rank] of c.ranks.entries()) {
        const peers = c.ranks.filter((peer) => peer !== rank)
        const send = (start: number, end: number, isShared: boolean, via?: number): void => {
          if (start === end) return
          const piece = part.on(rank, start, end - start)
          const slots = peers.map((peer): Place => whole.on(peer, position * bytes + start, end - start))
          if (isShared) c.multiWrite(piece, slots, { via })
          else for (const slot of slots) c.write(piece, slot, { via })
        }
        c.write(part.on(rank), whole.on(rank, position * bytes, bytes))
        if (neighbours.length === 0) {
          send(0, bytes, isMultiWrite)
          continue
        }
        const relays = variant.endsWith('paired') ? [neighbours[position]] : neighbours
        const directBytes = Math.floor(bytes * directShare(c, bytes, relays.length, isMultiWrite))
        const bound = (nth: number): number =>
          directBytes + Math.floor(((bytes - directBytes) * nth) / relays.length)
        send(0, directBytes, false)
        relays.forEach((via, nth) => send(bound(nth), bound(nth + 1), isMultiWrite, via))
      }
    }

    const algorithm = variant === 'direct' || size === 1 ? 'direct' : gather
    return {
      host(h) {
        h.queue().allGather(part, whole, { group: membersOf(Math.floor(h.rank / size)), algorithm })
      },
    }
  },
})
