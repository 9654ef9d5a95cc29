import { sum } from '../../arithmetic'
import type { LinkUse } from '../../run/communication'

/** All the traffic from one rank to another over one kind of link. */
export interface LinkTotal {
  /** Absent where a position in `group` is held by a rank that was not imported. */
  sourceRank?: number
  targetRank?: number
  group?: string
  transport: string
  bytes: number
  transitUs: number
  /** In 10^9 bytes per second of transit. */
  gbPerSecond: number | null
}

const isPlaced = (link: LinkUse): boolean => link.sourceRank !== undefined && link.targetRank !== undefined

/** Takes the links of each rank. Where both ends report the same traffic, it counts once. */
export function linkTotals(linksByRank: LinkUse[][]): LinkTotal[] {
  const once = new Map<string, LinkUse>()
  for (const link of linksByRank.flat()) {
    const key = JSON.stringify([
      link.step,
      link.operator,
      link.group,
      link.source,
      link.target,
      link.transport,
    ])
    if (link.bytes > (once.get(key)?.bytes ?? 0)) once.set(key, link)
  }
  const byLink = Map.groupBy(once.values(), (link) =>
    JSON.stringify([
      link.transport,
      isPlaced(link) ? [link.sourceRank, link.targetRank] : [link.group, link.source, link.target],
    ]),
  )
  const totals = Array.from(byLink.values(), (uses): LinkTotal => {
    const [{ sourceRank, targetRank, transport, group }] = uses
    const bytes = sum(uses.map((use) => use.bytes))
    const transitUs = sum(uses.map((use) => use.transitUs))
    const gbPerSecond = transitUs > 0 ? bytes / transitUs / 1000 : null
    return {
      sourceRank,
      targetRank,
      group: isPlaced(uses[0]) ? undefined : group,
      transport,
      bytes,
      transitUs,
      gbPerSecond,
    }
  })
  const place = (rank?: number): number => rank ?? Number.MAX_SAFE_INTEGER
  return totals.sort(
    (a, b) => place(a.sourceRank) - place(b.sourceRank) || place(a.targetRank) - place(b.targetRank),
  )
}
