import type { Route } from '../../chips/fabric/routes'
import type { ChannelIndex } from '../../chips/fabric/topology'
import type { FlowShape } from './plan'

/** Adds up what the writes of one flow ask of the fabric. */
export class FlowDraft {
  bytes = 0
  latencyNs = 0
  private readonly loads = new Map<Route | ChannelIndex, { amount: number }>()

  load(target: Route | ChannelIndex, amount: number): void {
    const known = this.loads.get(target)
    if (known) known.amount += amount
    else if (amount > 0) this.loads.set(target, { amount })
  }

  shape(): FlowShape {
    const weights = new Map<ChannelIndex, number>()
    for (const [target, { amount }] of this.loads) {
      for (const channel of typeof target === 'number' ? [target] : target.channels)
        weights.set(channel, (weights.get(channel) ?? 0) + amount / this.bytes)
    }
    return { channels: [...weights.keys()], weights: [...weights.values()], latencyNs: this.latencyNs }
  }
}
