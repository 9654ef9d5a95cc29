import { upperBound } from './columns'
import { isRecord, parseLooseJson } from './loose-json'
import type { GrowingPages, Pages } from './pages'
import type { OpenRun } from './run'
import type { SliceIndex } from './timeline'

const PAGE_BYTES = 256 << 10
const LENGTH_BYTES = 4
const decoder = new TextDecoder()

/** Numbered from 1 in the source's order. */
export type ArgsRecord = number
export const NO_ARGS = 0

/** What a trace says of each slice beyond its name and times, in the timeline's order. */
export interface SliceArgs {
  /** An index into `categories`. */
  category: Uint32Array
  categories: string[]
  record: Uint32Array
  /** The record of a slice's end event. Absent if no end event has one. */
  endRecord?: Uint32Array
  /** Each record is a 32-bit little-endian length, then that many bytes of the source's own JSON. */
  pages: Pages
  firstRecordOfPage: Uint32Array
}

declare module './run' {
  interface RunParts {
    args: SliceArgs
  }
}

/** Appends records to pages. */
export class ArgsWriter {
  private page = new Uint8Array(PAGE_BYTES)
  private view = new DataView(this.page.buffer)
  private usedBytes = 0
  private lastRecord = NO_ARGS
  private readonly firstRecordOfPage: number[] = []

  constructor(private readonly pages: GrowingPages) {}

  add(bytes: Uint8Array, start = 0, end = bytes.length): ArgsRecord {
    const neededBytes = LENGTH_BYTES + end - start
    if (this.usedBytes + neededBytes > PAGE_BYTES) this.flush()
    if (neededBytes > this.page.length) {
      this.page = new Uint8Array(neededBytes)
      this.view = new DataView(this.page.buffer)
    }
    if (this.usedBytes === 0) this.firstRecordOfPage.push(this.lastRecord + 1)
    this.view.setUint32(this.usedBytes, end - start, true)
    this.page.set(bytes.subarray(start, end), this.usedBytes + LENGTH_BYTES)
    this.usedBytes += neededBytes
    return ++this.lastRecord
  }

  finish(): Pick<SliceArgs, 'pages' | 'firstRecordOfPage'> {
    this.flush()
    return { pages: this.pages, firstRecordOfPage: Uint32Array.from(this.firstRecordOfPage) }
  }

  private flush(): void {
    if (this.usedBytes > 0) this.pages.add(this.page.subarray(0, this.usedBytes))
    this.usedBytes = 0
  }
}

/** Returns a function that reads records, fastest in rising order. */
function recordReader(args: SliceArgs): (record: ArgsRecord) => Record<string, unknown> | undefined {
  let loaded = { index: -1, records: [] as Uint8Array[] }
  return (record) => {
    if (!record) return undefined
    const index = upperBound(args.firstRecordOfPage, record) - 1
    if (index !== loaded.index) loaded = { index, records: splitPage(args.pages.page(index)) }
    const value = parseLooseJson(decoder.decode(loaded.records[record - args.firstRecordOfPage[index]]))
    return isRecord(value) ? value : { value }
  }
}

function splitPage(page: Uint8Array): Uint8Array[] {
  const view = new DataView(page.buffer, page.byteOffset, page.byteLength)
  const records: Uint8Array[] = []
  for (let at = 0; at < page.length;) {
    const start = at + LENGTH_BYTES
    at = start + view.getUint32(at, true)
    records.push(page.subarray(start, at))
  }
  return records
}

/** For reading the args of many slices. It is fastest in the order of `SliceArgs.record`. */
export function sliceArgsReader(run: OpenRun): (slice: SliceIndex) => Record<string, unknown> | undefined {
  const args = run.part('args')
  if (!args) return () => undefined
  const [readBegin, readEnd] = [recordReader(args), recordReader(args)]
  return (slice) => {
    const [begin, end] = [readBegin(args.record[slice]), readEnd(args.endRecord?.[slice] ?? NO_ARGS)]
    return end ? { ...begin, ...end } : begin
  }
}

/** The `args` of a slice's event. Only the page that holds them is loaded. */
export function sliceArgs(run: OpenRun, slice: SliceIndex): Record<string, unknown> | undefined {
  return sliceArgsReader(run)(slice)
}

/** The `cat` of a slice's event. */
export function sliceCategory(run: OpenRun, slice: SliceIndex): string | undefined {
  const args = run.part('args')
  return args?.categories[args.category[slice]] || undefined
}
