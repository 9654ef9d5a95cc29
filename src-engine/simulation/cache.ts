import type { SampleScope, SampleWindow } from '../program/instruction'
import type { Region, Space } from '../program/memory'

const GENERATIONS_PER_CAPACITY = 512
const PAGE_LINES = 4096

/** The lines of one stretch of a tensor. */
class Page {
  /** Twice the generation in which the line was last touched, plus 1 if it is dirty. */
  readonly stamps = new Int32Array(PAGE_LINES)
  lastGeneration = 0
}

class CachedTensor {
  readonly pages: (Page | undefined)[] = []
  /** What it has brought in since `claimGeneration`. Once that is all of it, even a line never sampled is a hit. */
  claimedBytes = 0
  claimGeneration = 0

  constructor(readonly bytes: number) {}
}

/** What one tensor brought into the cache during a measured window. */
interface Intake {
  bytes: number
  dirtyBytes: number
}

/**
 * A write-back, write-allocate cache that evicts what was least recently used. Lines age by generation rather than
 * in a list, so a touch is one store; the order of eviction is right to 1/512 of the capacity.
 * It may outlive a simulation, so that one task finds what the task before it left.
 */
export class Cache {
  /** Of the last access: the bytes it asked for that missed, those fetched for them, and those it pushed out dirty. */
  missBytes = 0
  fillBytes = 0
  writeBackBytes = 0
  private readonly tensors = new Map<Space, CachedTensor>()
  private readonly intakes = new Map<SampleWindow, Map<CachedTensor, Intake>>()
  /** By generation. Generation 0 is that of lines never touched. */
  private readonly bytesIn = [0, 0]
  private readonly dirtyBytesIn = [0, 0]
  private oldest = 1
  private residentBytes = 0

  constructor(
    private readonly capacityBytes: number,
    private readonly lineBytes: number,
  ) {}

  /** An access that does not allocate still finds the lines that are there. */
  access(region: Region, isWrite: boolean, allocates: boolean, { window }: SampleScope): void {
    this.missBytes = this.fillBytes = 0
    const { space, rowBytes, rowStrideBytes } = region
    let tensor = this.tensors.get(space)
    if (!tensor) this.tensors.set(space, (tensor = new CachedTensor(space.bytes)))
    this.renewClaim(tensor)
    const isDense = rowStrideBytes === rowBytes
    const rows = isDense ? 1 : region.rows
    const runBytes = isDense ? rowBytes * region.rows : rowBytes
    for (let plane = 0; plane < region.planes; plane++) {
      let address = region.address + plane * region.planeStrideBytes
      for (let row = 0; row < rows; row++, address += rowStrideBytes)
        this.touch(tensor, address, address + runBytes, isWrite ? 1 : 0, allocates)
    }
    const broughtBytes = allocates ? this.fillBytes : 0
    if (window) this.noteIntake(window, tensor, broughtBytes, isWrite ? broughtBytes : 0)
    if (!allocates) this.fillBytes = this.missBytes
    this.writeBackBytes = this.makeRoom()
  }

  /**
   * Ages the cache by what a window's skipped iterations would have brought in. Doing so between windows, rather
   * than by weighting each line, leaves the distance between two uses inside a window as it really is.
   */
  carryForward(window: SampleWindow): void {
    const intakes = this.intakes.get(window) ?? new Map<CachedTensor, Intake>()
    this.intakes.delete(window)
    const whole: CachedTensor[] = []
    for (const [tensor, intake] of intakes) {
      this.renewClaim(tensor)
      const unclaimedBytes = Math.max(0, tensor.bytes - tensor.claimedBytes)
      if (unclaimedBytes === 0) whole.push(tensor)
      const skippedBytes = intake.bytes * window.repeats
      // A tensor that fits comes in once at most.
      const bytes = tensor.bytes <= this.capacityBytes ? Math.min(skippedBytes, unclaimedBytes) : skippedBytes
      const dirtyBytes = bytes > 0 ? (bytes * intake.dirtyBytes) / intake.bytes : 0
      tensor.claimedBytes += bytes
      this.residentBytes += bytes
      this.bytesIn[this.bytesIn.length - 1] += bytes
      this.dirtyBytesIn[this.bytesIn.length - 1] += dirtyBytes
      if (window.outer)
        this.noteIntake(window.outer, tensor, intake.bytes + bytes, intake.dirtyBytes + dirtyBytes)
    }
    this.makeRoom()
    // The skipped iterations would have kept using these, so they have not aged.
    for (const tensor of whole) tensor.claimGeneration = this.bytesIn.length - 1
  }

  private renewClaim(tensor: CachedTensor): void {
    if (tensor.claimGeneration >= this.oldest) return
    tensor.claimedBytes = 0
    tensor.claimGeneration = this.bytesIn.length - 1
  }

  private noteIntake(window: SampleWindow, tensor: CachedTensor, bytes: number, dirtyBytes: number): void {
    let intakes = this.intakes.get(window)
    if (!intakes) this.intakes.set(window, (intakes = new Map()))
    let intake = intakes.get(tensor)
    if (!intake) intakes.set(tensor, (intake = { bytes: 0, dirtyBytes: 0 }))
    intake.bytes += bytes
    intake.dirtyBytes += dirtyBytes
  }

  /** Neighbouring lines mostly share a stamp, so they are handled as runs. */
  private touch(tensor: CachedTensor, address: number, end: number, dirty: number, allocates: boolean): void {
    const { lineBytes, bytesIn, dirtyBytesIn } = this
    const current = bytesIn.length - 1
    const endLine = Math.ceil(end / lineBytes)
    for (let line = Math.floor(address / lineBytes); line < endLine;) {
      const pageNumber = Math.floor(line / PAGE_LINES)
      const page = (tensor.pages[pageNumber] ??= new Page())
      page.lastGeneration = current
      const { stamps } = page
      const from = (line - pageNumber * PAGE_LINES) | 0
      const limit = Math.min(PAGE_LINES, from + endLine - line) | 0
      const stamp = stamps[from]
      let to = from + 1
      while (to < limit && stamps[to] === stamp) to++
      const runStart = line * lineBytes
      const runBytes = (to - from) * lineBytes
      line += to - from

      let newStamp = (current << 1) | dirty
      if (stamp >> 1 >= this.oldest) {
        newStamp |= stamp & 1
        if (!allocates || newStamp === stamp) continue
        bytesIn[stamp >> 1] -= runBytes
        if (stamp & 1) dirtyBytesIn[stamp >> 1] -= runBytes
      } else {
        if (tensor.claimedBytes >= tensor.bytes && tensor.bytes <= this.capacityBytes) continue
        this.missBytes += Math.min(end, runStart + runBytes) - Math.max(address, runStart)
        if (!allocates) continue
        this.fillBytes += runBytes
        tensor.claimedBytes += runBytes
        this.residentBytes += runBytes
      }
      for (let slot = from; slot < to; slot++) stamps[slot] = newStamp
      bytesIn[current] += runBytes
      if (newStamp & 1) dirtyBytesIn[current] += runBytes
    }
  }

  /** Takes any excess from the oldest generations, and returns how much of it was dirty. */
  private makeRoom(): number {
    const { bytesIn, dirtyBytesIn, capacityBytes } = this
    if (bytesIn[bytesIn.length - 1] >= capacityBytes / GENERATIONS_PER_CAPACITY) this.startGeneration()
    let dirtyBytes = 0
    while (this.residentBytes > capacityBytes) {
      const { oldest } = this
      const excessBytes = this.residentBytes - capacityBytes
      if (bytesIn[oldest] > excessBytes) {
        const dirtyPart = Math.max(0, Math.min(1, dirtyBytesIn[oldest] / bytesIn[oldest])) * excessBytes
        bytesIn[oldest] -= excessBytes
        dirtyBytesIn[oldest] -= dirtyPart
        this.residentBytes = capacityBytes
        return dirtyBytes + dirtyPart
      }
      // Negative where lines were touched again after a part of their generation had gone.
      this.residentBytes -= bytesIn[oldest]
      dirtyBytes += Math.max(0, dirtyBytesIn[oldest])
      if (++this.oldest === bytesIn.length) this.startGeneration()
    }
    return dirtyBytes
  }

  private startGeneration(): void {
    this.dirtyBytesIn.push(0)
    if (this.bytesIn.push(0) % GENERATIONS_PER_CAPACITY !== 0) return
    for (const { pages } of this.tensors.values()) {
      pages.forEach((page, number) => {
        if (page && page.lastGeneration < this.oldest) pages[number] = undefined
      })
    }
  }
}
