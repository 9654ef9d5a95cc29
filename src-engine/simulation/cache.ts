import type { Region, Space } from '../program/memory'

const GENERATIONS_PER_CAPACITY = 512
const PAGE_BITS = 12
const PAGE_LINES = 1 << PAGE_BITS

/** The lines of one stretch of a tensor. */
class Page {
  /** Twice the generation in which the line was last touched, plus 1 if it is dirty. */
  readonly stamps = new Int32Array(PAGE_LINES)
  /** In a sampled run a line also stands for those that skipped iterations would have brought. */
  readonly heldBytes = new Float32Array(PAGE_LINES)
  lastGeneration = 0
}

class CachedTensor {
  readonly pages = new Map<number, Page>()
  /** What it has brought in since `claimGeneration`. Once that is all of it, even a line never sampled is a hit. */
  claimedBytes = 0
  claimGeneration = 0
}

/**
 * A write-back, write-allocate cache that evicts what was least recently used. Lines age by generation rather than
 * in a list, so a touch costs two additions; the order of eviction is right to 1/512 of the capacity.
 * It may outlive a simulation, so that one task finds what the task before it left.
 */
export class Cache {
  /** Of the last access: the bytes it asked for that missed, those fetched for them, and those it pushed out dirty. */
  missBytes = 0
  fillBytes = 0
  writeBackBytes = 0
  private readonly tensors = new Map<Space, CachedTensor>()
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
  access(region: Region, isWrite: boolean, allocates: boolean, weight: number): void {
    this.missBytes = this.fillBytes = this.writeBackBytes = 0
    const { space, rows, rowBytes, rowStrideBytes } = region
    let tensor = this.tensors.get(space)
    if (!tensor) this.tensors.set(space, (tensor = new CachedTensor()))
    if (tensor.claimGeneration < this.oldest) {
      tensor.claimedBytes = 0
      tensor.claimGeneration = this.bytesIn.length - 1
    }
    const isDense = rowStrideBytes === rowBytes
    for (let plane = 0; plane < region.planes; plane++) {
      const address = region.address + plane * region.planeStrideBytes
      this.touchRows(
        tensor,
        space.bytes,
        address,
        isDense ? rowBytes * rows : rowBytes,
        isDense ? 1 : rows,
        rowStrideBytes,
        isWrite ? 1 : 0,
        allocates ? weight : 0,
      )
    }
    if (!allocates) this.fillBytes = this.missBytes
    if (this.residentBytes > this.capacityBytes) this.writeBackBytes = this.evict() / weight
    if (this.bytesIn[this.bytesIn.length - 1] >= this.capacityBytes / GENERATIONS_PER_CAPACITY)
      this.startGeneration()
  }

  private touchRows(
    tensor: CachedTensor,
    tensorBytes: number,
    address: number,
    rowBytes: number,
    rows: number,
    strideBytes: number,
    dirty: number,
    weight: number,
  ): void {
    const { lineBytes, oldest, bytesIn, dirtyBytesIn } = this
    const current = bytesIn.length - 1
    let page: Page | undefined
    let pageStart = 0
    let pageEnd = 0
    let addedBytes = 0
    let addedDirtyBytes = 0
    for (let row = 0; row < rows; row++, address += strideBytes) {
      const end = address + rowBytes
      for (let line = Math.floor(address / lineBytes); line * lineBytes < end; line++) {
        if (line >= pageEnd || line < pageStart) {
          const pageNumber = Math.floor(line / PAGE_LINES)
          page = tensor.pages.get(pageNumber)
          if (!page) tensor.pages.set(pageNumber, (page = new Page()))
          page.lastGeneration = current
          pageStart = pageNumber * PAGE_LINES
          pageEnd = pageStart + PAGE_LINES
        }
        const { stamps, heldBytes } = page!
        const slot = (line - pageStart) | 0
        const generation = stamps[slot] >> 1
        let wasDirty = 0
        let held = 0
        if (generation >= oldest) {
          if (weight === 0) continue
          wasDirty = stamps[slot] & 1
          held = heldBytes[slot]
          bytesIn[generation] -= held
          if (wasDirty) dirtyBytesIn[generation] -= held
        } else if (tensor.claimedBytes < tensorBytes) {
          this.missBytes += Math.min(end, (line + 1) * lineBytes) - Math.max(address, line * lineBytes)
          if (weight === 0) continue
          this.fillBytes += lineBytes
          held = heldBytes[slot] = lineBytes * weight
          tensor.claimedBytes += held
          this.residentBytes += held
        } else {
          heldBytes[slot] = 0
        }
        stamps[slot] = (current << 1) | wasDirty | dirty
        addedBytes += held
        if (wasDirty | dirty) addedDirtyBytes += held
      }
    }
    bytesIn[current] += addedBytes
    dirtyBytesIn[current] += addedDirtyBytes
  }

  /** Takes the excess from the oldest generations, and returns how much of it was dirty. */
  private evict(): number {
    const { bytesIn, dirtyBytesIn } = this
    let dirtyBytes = 0
    while (this.residentBytes > this.capacityBytes) {
      const { oldest } = this
      const excessBytes = this.residentBytes - this.capacityBytes
      if (bytesIn[oldest] > excessBytes) {
        const dirtyPart = Math.max(0, Math.min(1, dirtyBytesIn[oldest] / bytesIn[oldest])) * excessBytes
        bytesIn[oldest] -= excessBytes
        dirtyBytesIn[oldest] -= dirtyPart
        this.residentBytes = this.capacityBytes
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
      for (const [number, page] of pages) if (page.lastGeneration < this.oldest) pages.delete(number)
    }
  }
}
