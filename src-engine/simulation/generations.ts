import { clamp } from '../arithmetic'

const GENERATIONS_PER_CAPACITY = 512

/**
 * The contents of a cache by time of last use. Lines age by generation rather than in a list, so a touch is a few
 * additions; the order of eviction is least recently used, to 1/512 of the capacity.
 */
export class Generations {
  /** Generation 0 is that of lines never touched. */
  oldest = 1
  current = 1
  private residentBytes = 0
  private residentDirtyBytes = 0
  private readonly bytesIn = [0, 0]
  private readonly dirtyBytesIn = [0, 0]

  constructor(
    readonly capacityBytes: number,
    /** Called each time about one capacity has passed through. */
    private readonly onTurnover: () => void,
  ) {}

  get isFull(): boolean {
    return this.residentBytes >= this.capacityBytes - 1
  }

  get dirtyShare(): number {
    return clamp(this.residentDirtyBytes / this.residentBytes, 0, 1)
  }

  add(bytes: number, dirtyBytes: number): void {
    this.bytesIn[this.current] += bytes
    this.dirtyBytesIn[this.current] += dirtyBytes
    this.residentBytes += bytes
    this.residentDirtyBytes += dirtyBytes
  }

  remove(generation: number, bytes: number, dirtyBytes: number): void {
    this.bytesIn[generation] -= bytes
    this.dirtyBytesIn[generation] -= dirtyBytes
    this.residentBytes -= bytes
    this.residentDirtyBytes -= dirtyBytes
  }

  /** Takes any excess from the oldest generations, and returns how much of it was dirty. */
  makeRoom(): number {
    const { bytesIn, dirtyBytesIn, capacityBytes } = this
    if (bytesIn[this.current] >= capacityBytes / GENERATIONS_PER_CAPACITY) this.startGeneration()
    let evictedDirtyBytes = 0
    while (this.residentBytes > capacityBytes + 1) {
      const { oldest } = this
      const excessBytes = this.residentBytes - capacityBytes
      const isWhole = bytesIn[oldest] <= excessBytes
      // Negative where lines were touched again after a part of their generation had gone.
      const bytes = isWhole ? bytesIn[oldest] : excessBytes
      const dirtyBytes =
        bytes > 0 ? Math.max(0, Math.min(1, dirtyBytesIn[oldest] / bytesIn[oldest])) * bytes : 0
      this.remove(oldest, bytes, dirtyBytes)
      evictedDirtyBytes += dirtyBytes
      if (isWhole && ++this.oldest > this.current) this.startGeneration()
    }
    return evictedDirtyBytes
  }

  private startGeneration(): void {
    this.bytesIn.push(0)
    this.dirtyBytesIn.push(0)
    if (++this.current % GENERATIONS_PER_CAPACITY === 0) this.onTurnover()
  }
}
