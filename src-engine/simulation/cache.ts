import type { SampleScope, SampleWindow } from '../program/instruction'
import type { Region, Space } from '../program/memory'
import { Epochs } from './epochs'
import { Generations } from './generations'
import { Intake, UnseenLines } from './unseen-lines'

const PAGE_LINES = 4096

/** The lines of one stretch of a tensor. */
class Page {
  /** Twice the generation in which the line was last touched, plus 1 if it is dirty. */
  readonly stamps = new Int32Array(PAGE_LINES)
  lastGeneration = 0
}

interface CachedTensor {
  pages: (Page | undefined)[]
  unseen: UnseenLines
}

/** A write-back, write-allocate cache that evicts what was least recently used. */
export class Cache {
  /** Of the last access: the bytes it asked for that missed, those fetched for them, and those it pushed out dirty. */
  missBytes = 0
  fillBytes = 0
  writeBackBytes = 0
  private readonly generations: Generations
  private readonly epochs: Epochs
  /** Of the access in progress: a line of this generation or later is found, even if a jump has pushed it out. */
  private sharedSince = Infinity
  private readonly tensors = new Map<Space, CachedTensor>()
  /** Their stamps are all of evicted generations, so they need no clearing. */
  private readonly sparePages: Page[] = []
  private readonly intakes = new Map<SampleWindow, Map<CachedTensor, Intake>>()

  constructor(
    capacityBytes: number,
    private readonly lineBytes: number,
  ) {
    this.generations = new Generations(capacityBytes, () => this.dropEvictedPages())
    this.epochs = new Epochs(capacityBytes)
  }

  /** An access that does not allocate still finds the lines that are there. `epoch` counts the core's jumps. */
  access(
    region: Region,
    isWrite: boolean,
    allocates: boolean,
    { window }: SampleScope,
    epoch?: number,
  ): void {
    this.missBytes = this.fillBytes = 0
    this.sharedSince = isWrite || epoch === undefined ? Infinity : this.epochs.firstGeneration(epoch)
    const { space, rowBytes, rowStrideBytes } = region
    let tensor = this.tensors.get(space)
    if (!tensor)
      this.tensors.set(
        space,
        (tensor = { pages: [], unseen: new UnseenLines(space.bytes, this.generations) }),
      )
    tensor.unseen.renewClaim()
    const intake = window && this.intakeOf(window, tensor)
    const isDense = rowStrideBytes === rowBytes
    const rows = isDense ? 1 : region.rows
    const runBytes = isDense ? rowBytes * region.rows : rowBytes
    for (let plane = 0; plane < region.planes; plane++) {
      let address = region.address + plane * region.planeStrideBytes
      for (let row = 0; row < rows; row++, address += rowStrideBytes)
        this.touch(tensor, address, address + runBytes, isWrite ? 1 : 0, allocates, intake)
    }
    if (intake) {
      intake.broughtBytes += this.fillBytes
      if (isWrite) intake.broughtDirtyBytes += this.fillBytes
    }
    this.epochs.broughtBytes += this.fillBytes
    const { generations } = this
    this.writeBackBytes = generations.makeRoom()
    // A window in a window is too short to meet its share of the dirty lines, which lie in clumps.
    if (window?.outer && generations.isFull) this.writeBackBytes = this.fillBytes * generations.dirtyShare
    if (!allocates) this.fillBytes = this.missBytes
  }

  /**
   * Ages the cache as a window's skipped iterations would have. Doing so between windows, rather than by weighting
   * each line, leaves the distance between two uses inside a window as it really is.
   */
  carryForward(window: SampleWindow): void {
    for (const [tensor, intake] of this.intakes.get(window) ?? []) {
      tensor.unseen.carryForward(intake, window.repeats, window.outer && this.intakeOf(window.outer, tensor))
    }
    this.intakes.delete(window)
    this.generations.makeRoom()
  }

  enterEpoch(epoch: number): void {
    this.epochs.enter(epoch, this.generations.current)
  }

  private intakeOf(window: SampleWindow, tensor: CachedTensor): Intake {
    let intakes = this.intakes.get(window)
    if (!intakes) this.intakes.set(window, (intakes = new Map()))
    let intake = intakes.get(tensor)
    if (!intake) intakes.set(tensor, (intake = new Intake(this.generations.current)))
    return intake
  }

  /** Neighbouring lines mostly share a stamp, so they are handled as runs. */
  private touch(
    { pages, unseen }: CachedTensor,
    address: number,
    end: number,
    dirty: number,
    allocates: boolean,
    intake: Intake | undefined,
  ): void {
    const { lineBytes, generations } = this
    const { current } = generations
    const endLine = Math.ceil(end / lineBytes)
    for (let line = Math.floor(address / lineBytes); line < endLine;) {
      const pageNumber = Math.floor(line / PAGE_LINES)
      const page = (pages[pageNumber] ??= this.sparePages.pop() ?? new Page())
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

      const generation = stamp >> 1
      let newStamp = (current << 1) | dirty
      if (generation >= generations.oldest) {
        newStamp |= stamp & 1
        if (!allocates || newStamp === stamp) continue
        generations.remove(generation, runBytes, (stamp & 1) * runBytes)
        if (intake && generation < intake.firstGeneration) {
          intake.reusedBytes += runBytes
          intake.oldestReused = Math.min(intake.oldestReused, generation)
        }
      } else if (generation >= this.sharedSince) {
        continue
      } else if (unseen.isWhole) {
        if (intake) intake.reusedBytes += runBytes
        continue
      } else {
        this.missBytes += Math.min(end, runStart + runBytes) - Math.max(address, runStart)
        if (!allocates) continue
        this.fillBytes += runBytes
        unseen.claimedBytes += runBytes
      }
      for (let slot = from; slot < to; slot++) stamps[slot] = newStamp
      generations.add(runBytes, (newStamp & 1) * runBytes)
    }
  }

  private dropEvictedPages(): void {
    const oldest = Math.min(this.generations.oldest, this.epochs.oldestGeneration)
    for (const { pages } of this.tensors.values()) {
      pages.forEach((page, number) => {
        if (!page || page.lastGeneration >= oldest) return
        this.sparePages.push(page)
        pages[number] = undefined
      })
    }
  }
}
