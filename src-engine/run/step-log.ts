import type { Site, Steps } from './steps'
import { NO_SLICE, type SliceIndex } from './timeline'

const Field = {
  site: 0,
  ordinal: 1,
  cause: 2,
  enabler: 3,
  resource: 4,
  amount: 5,
  contendedNs: 6,
  weight: 7,
} as const
const FIELDS = 8
const PAGE_BITS = 12
const PAGE_MASK = (1 << PAGE_BITS) - 1

/** Steps in the order they happen, one cache line each. Pages are never copied as the log grows. */
export class StepLog {
  private readonly pages: Float64Array<ArrayBuffer>[] = []
  private count = 0

  add(
    site: Site,
    ordinal: number,
    cause: number,
    enabler: SliceIndex,
    resource: number,
    amount: number,
    weight: number,
  ): void {
    const at = (this.count & PAGE_MASK) * FIELDS
    if (at === 0) this.pages.push(new Float64Array(FIELDS << PAGE_BITS))
    const page = this.pages[this.count++ >> PAGE_BITS]
    page[at + Field.site] = site
    page[at + Field.ordinal] = ordinal
    page[at + Field.cause] = cause
    page[at + Field.enabler] = enabler
    page[at + Field.resource] = resource
    page[at + Field.amount] = amount
    page[at + Field.weight] = weight
  }

  setContendedNs(step: SliceIndex, contendedNs: number): void {
    this.pages[step >> PAGE_BITS][(step & PAGE_MASK) * FIELDS + Field.contendedNs] = contendedNs
  }

  ordinalOf(step: SliceIndex): number {
    return this.pages[step >> PAGE_BITS][(step & PAGE_MASK) * FIELDS + Field.ordinal]
  }

  causeOf(step: SliceIndex): number {
    return this.pages[step >> PAGE_BITS][(step & PAGE_MASK) * FIELDS + Field.cause]
  }

  /** Empties the log. `finalIndex` gives each step's place on the timeline. */
  columns(finalIndex: Uint32Array): Omit<Steps, 'resources'> {
    const { count } = this
    const columns = {
      site: new Uint32Array(count),
      ordinal: new Uint32Array(count),
      cause: new Uint8Array(count),
      enabler: new Int32Array(count),
      resource: new Uint16Array(count),
      amount: new Float64Array(count),
      contendedNs: new Float32Array(count),
      weight: new Float32Array(count),
    }
    for (let step = 0; step < count; step++) {
      const page = this.pages[step >> PAGE_BITS]
      const at = (step & PAGE_MASK) * FIELDS
      const slice = finalIndex[step]
      const enabler = page[at + Field.enabler]
      columns.site[slice] = page[at + Field.site]
      columns.ordinal[slice] = page[at + Field.ordinal]
      columns.cause[slice] = page[at + Field.cause]
      columns.enabler[slice] = enabler === NO_SLICE ? NO_SLICE : finalIndex[enabler]
      columns.resource[slice] = page[at + Field.resource]
      columns.amount[slice] = page[at + Field.amount]
      columns.contendedNs[slice] = page[at + Field.contendedNs]
      columns.weight[slice] = page[at + Field.weight]
    }
    // The collector is slow to notice large buffers, and the analyses that follow need the room.
    for (const page of this.pages.splice(0)) page.buffer.transfer(0)
    return columns
  }
}
