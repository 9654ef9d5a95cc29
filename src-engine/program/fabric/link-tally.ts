import type { ChannelIndex } from '../../chips/fabric/topology'
import type { Place } from './buffers'
import type { ChannelTotal } from './plan'

const isSamePlace = (a: Place, b: Place): boolean =>
  a.offset === b.offset && a.rank === b.rank && a.length === b.length && a.allocation === b.allocation

/** Counts the bytes of one plan on each channel, and those that only repeat the write before them. */
export class LinkTally {
  private readonly entries = new Array<(ChannelTotal & { source: Place; wave: number }) | undefined>()
  private used: ChannelIndex[] = []

  constructor(channels: number) {
    this.entries.length = channels
  }

  /** A later `wave` may have changed what `source` holds. */
  add(channel: ChannelIndex, source: Place, bytes: number, wave: number): void {
    const entry = this.entries[channel]
    if (!entry) {
      this.entries[channel] = { channel, bytes, duplicateBytes: 0, source, wave }
      this.used.push(channel)
      return
    }
    entry.bytes += bytes
    if (entry.wave === wave && isSamePlace(entry.source, source)) entry.duplicateBytes += bytes
    entry.source = source
    entry.wave = wave
  }

  /** Returns the totals, and starts afresh. */
  take(): ChannelTotal[] {
    const totals = this.used.map((channel) => {
      const { bytes, duplicateBytes } = this.entries[channel]!
      this.entries[channel] = undefined
      return { channel, bytes, duplicateBytes }
    })
    this.used = []
    return totals
  }
}
