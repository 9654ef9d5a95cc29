import type { Route, Routes } from '../../chips/fabric/routes'
import type { NodeIndex } from '../../chips/fabric/topology'
import { NO_RANK, RankBitmap } from './rank-bitmap'

/** Told what a MultiWrite does on its way. The first two return the delay that it adds. */
export interface Carrier {
  cross(route: Route, hasBitmap: boolean): number
  relay(rank: number, copies: number): number
  deliver(rank: number): void
}

/** The rule that every node applies (Xu et al., "Exploiting Multicast for Accelerating Collective Communication", 4.3.3). */
export class MultiWriter {
  /** One for each depth of the recursion, which leaves them empty. */
  private readonly bitmaps: RankBitmap[] = []

  constructor(
    private readonly routes: Routes,
    private readonly carrier: Carrier,
  ) {}

  /** Add the destinations here, then `send`. */
  get destinations(): RankBitmap {
    return this.bitmapAt(0)
  }

  /** Returns the delay to the last destination. `via` names the first relay. */
  send(from: number, via = from): number {
    const { destinations, carrier } = this
    if (via === from) return this.receive(from, 0, false)
    if (destinations.remove(from)) carrier.deliver(from)
    if (destinations.size === 0) return 0
    return carrier.cross(this.routes.between(from, via), destinations.size > 1) + this.receive(via, 0, true)
  }

  private receive(node: NodeIndex, depth: number, isRelay: boolean): number {
    const { routes, carrier } = this
    const isRank = node < routes.topology.ranks
    const bitmap = this.bitmapAt(depth)
    if (isRank && bitmap.remove(node)) carrier.deliver(node)
    let copies = 0
    let longestNs = 0
    for (let first = bitmap.nextFrom(0); first !== NO_RANK; first = bitmap.nextFrom(first), copies++) {
      const route = routes.between(node, first)
      const group = this.bitmapAt(depth + 1)
      for (let rank = first; rank !== NO_RANK; rank = bitmap.nextFrom(rank + 1)) {
        if (routes.between(node, rank).nextHop !== route.nextHop) continue
        bitmap.remove(rank)
        group.add(rank)
      }
      // A group of one is a plain write.
      const hop = group.size === 1 ? first : route.nextHop
      const delayNs = carrier.cross(routes.between(node, hop), group.size > 1)
      longestNs = Math.max(longestNs, delayNs + this.receive(hop, depth + 1, true))
    }
    return longestNs + (isRelay && isRank && copies > 0 ? carrier.relay(node, copies) : 0)
  }

  private bitmapAt(depth: number): RankBitmap {
    return (this.bitmaps[depth] ??= new RankBitmap(this.routes.topology.ranks))
  }
}
