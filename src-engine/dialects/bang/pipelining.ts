import type { LocalMemory } from '../common/local-memory'
import type { Iteration, Objection } from '../common/pipeliner'

export const NEEDS_FLAGS = 'the kernel is not compiled with -O2 or higher and -fno-unroll-loops'

export function asksForPipelining(flags = ''): boolean {
  const words = String(flags).split(/\s+/)
  return (
    words.includes('-fno-unroll-loops') && /^-O[23]$/.test(words.findLast((word) => /^-O/.test(word)) ?? '')
  )
}

const addressesOf = ({ operations }: Iteration, isLocal: boolean): number[] =>
  operations.flatMap(({ reads, writes }) =>
    [...reads, ...writes].flatMap(({ space, address }) =>
      (space.scope === 'core') === isLocal ? [address] : [],
    ),
  )

/** The conditions of the BANG C Performance Tuning Guide, as far as they show in a loop's instructions. */
export function guideConditions(nram: LocalMemory): Objection {
  return (latest, first, second) => {
    if (2 * nram.usedBytes >= nram.space.bytes)
      return `the kernel takes ${nram.usedBytes} bytes of NRAM, which is not under half of ${nram.space.bytes}`
    if (!second) return undefined
    const { operations } = latest
    if (
      operations.length !== first.operations.length ||
      operations.some(({ site }, at) => site !== first.operations[at].site)
    )
      return 'it has a branch'
    if (String(addressesOf(latest, true)) !== String(addressesOf(first, true)))
      return 'an NRAM address depends on the loop variable'
    const [origins, seconds, latests] = [first, second, latest].map((one) => addressesOf(one, false))
    const isSteady = origins.every(
      (origin, at) =>
        (latests[at] - origin) * (second.index - first.index) ===
        (seconds[at] - origin) * (latest.index - first.index),
    )
    return isSteady ? undefined : 'its step through memory is not constant'
  }
}
