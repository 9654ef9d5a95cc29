import { someRun, type Access, type AccessMode, type IsOrdered, type ShadowListener } from './access'

const BUCKET_BYTES = 8192
const CONFLICTS: Record<AccessMode, AccessMode[]> = {
  read: ['write', 'atomic'],
  write: ['read', 'write', 'atomic'],
  atomic: ['read', 'write'],
}

interface Span {
  start: number
  end: number
  access: Access
}

type Bucket = Partial<Record<AccessMode, Span[]>>

/** Watches memory that cores share. They may never synchronise, so accesses are found by address. */
export class SharedShadow {
  /** Spans handled so far, as a measure of time and memory spent. */
  effort = 0
  private readonly buckets = new Map<number, Bucket>()

  constructor(
    private readonly tracksWrites: boolean,
    private readonly listener: ShadowListener,
  ) {}

  access(access: Access, isOrdered: IsOrdered): void {
    let isReported = false
    let raced: Access | undefined
    someRun(access.region, (runStart, runEnd) => {
      for (let number = Math.floor(runStart / BUCKET_BYTES); number * BUCKET_BYTES < runEnd; number++) {
        const start = Math.max(runStart, number * BUCKET_BYTES)
        const end = Math.min(runEnd, (number + 1) * BUCKET_BYTES)
        let bucket = this.buckets.get(number)
        if (!bucket) this.buckets.set(number, (bucket = {}))
        for (const mode of CONFLICTS[access.mode]) {
          const spans = bucket[mode]
          if (!spans) continue
          this.effort += spans.length / 16
          let kept = 0
          for (const span of spans) {
            const overlaps = span.start < end && start < span.end
            const isRace = overlaps && span.access.lane !== access.lane && !isOrdered(span.access)
            if (isRace && raced?.site !== span.access.site)
              this.listener.onRace((raced = span.access), access, Math.max(start, span.start))
            // A write stands in for whatever it covers.
            if (access.mode !== 'write' || span.start < start || span.end > end) spans[kept++] = span
          }
          if (kept < spans.length) spans.length = kept
        }
        const hole =
          this.tracksWrites && access.mode !== 'write' && !isReported
            ? firstHole(bucket.write ?? [], start, end)
            : -1
        if (hole >= 0) this.listener.onUnwritten(access, hole)
        isReported ||= hole >= 0
        ;(bucket[access.mode] ??= []).push({ start, end, access })
        this.effort++
      }
    })
  }
}

/** The first byte from `start` to `end` that no span covers, or -1. */
function firstHole(spans: Span[], start: number, end: number): number {
  let covered = start
  for (let before = -1; covered < end && covered > before;) {
    before = covered
    for (const span of spans) if (span.start <= covered && span.end > covered) covered = span.end
  }
  return covered < end ? covered : -1
}
