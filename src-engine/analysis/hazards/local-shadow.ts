import type { Region } from '../../program/memory'
import { isSameRegion, sharedByte, someRun, type Access, type IsOrdered, type ShadowListener } from './access'

const FIRST_COMPACTION = 64

/** One pipe's reads or writes, oldest first. */
class History {
  accesses: Access[] = []
  private compactAt = FIRST_COMPACTION

  constructor(
    readonly lane: number,
    readonly isRead: boolean,
  ) {}

  add(access: Access): void {
    if (this.accesses.push(access) < this.compactAt) return
    // Whatever races with an access also races with a later one of the same pipe to the same bytes.
    const latest = new Map<number, Region[]>()
    const isLatest = ({ region }: Access): boolean => {
      const seen = latest.get(region.address)
      if (seen?.some((other) => isSameRegion(other, region))) return false
      if (seen) seen.push(region)
      else latest.set(region.address, [region])
      return true
    }
    this.accesses = this.accesses.reverse().filter(isLatest).reverse()
    this.compactAt = Math.max(FIRST_COMPACTION, 2 * this.accesses.length)
  }
}

/** Watches one core's memory. Its pipes synchronise often, so only the last few accesses of each can be unordered. */
export class LocalShadow {
  private readonly histories: History[] = []
  private readonly written: Uint8Array | undefined
  /** By address, a region that is known to be written throughout. */
  private readonly knownWritten = new Map<number, Region>()

  constructor(
    bytes: number,
    tracksWrites: boolean,
    private readonly listener: ShadowListener,
  ) {
    this.written = tracksWrites ? new Uint8Array(bytes) : undefined
  }

  access(access: Access, isOrdered: IsOrdered): void {
    const isRead = access.mode === 'read'
    let own: History | undefined
    for (const history of this.histories) {
      if (history.lane === access.lane && history.isRead === isRead) own = history
      if (history.lane === access.lane || (history.isRead && isRead)) continue
      const { accesses } = history
      for (let at = accesses.length - 1; at >= 0 && !isOrdered(accesses[at]); at--) {
        const address = sharedByte(accesses[at].region, access.region)
        if (address >= 0) this.listener.onRace(accesses[at], access, address)
      }
    }
    if (!own) this.histories.push((own = new History(access.lane, isRead)))
    own.add(access)
    if (this.written) this.trackWrites(this.written, access)
  }

  private trackWrites(written: Uint8Array, access: Access): void {
    const { region, mode } = access
    const known = this.knownWritten.get(region.address)
    if (known && isSameRegion(known, region)) return
    const isUnwritten = someRun(region, (start, end) => {
      if (mode === 'write') return void written.fill(1, Math.floor(start), Math.ceil(end))
      const hole = written.subarray(Math.floor(start), Math.ceil(end)).indexOf(0)
      if (hole >= 0) this.listener.onUnwritten(access, Math.floor(start) + hole)
      return hole >= 0
    })
    if (!isUnwritten) this.knownWritten.set(region.address, region)
  }
}
