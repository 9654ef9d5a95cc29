import { alignDown } from '../../arithmetic'
import { Region, type Space, type ValueMemory } from '../../program/memory'
import type { Extent, LocalMemory } from './local-memory'
import { rowAddresses, startOf, type Apply, type Operation } from './operation'

/** The second copies that a pipelined loop uses in every other iteration. They lie at the top of their memory. */
export class SecondBuffers {
  private readonly twins: (Extent & { space: Space; shift: number })[] = []
  private readonly floors = new Map<Space, number>()

  /** Doubles the buffer around a region. Returns whether there is room. */
  add(region: Region, memories: LocalMemory[]): boolean {
    const { space, address } = region
    if (this.holds(region)) return true
    const memory = memories.find((candidate) => candidate.space === space)
    const buffer = memory?.buffers.findLast(({ start }) => start <= address)
    if (!memory || !buffer) return false
    const top = this.floors.get(space) ?? space.bytes
    const floor = alignDown(top - (buffer.end - buffer.start), memory.alignBytes)
    this.floors.set(space, floor)
    this.twins.push({ ...buffer, space, shift: floor - buffer.start })
    return floor >= memory.usedBytes
  }

  holds({ space, address }: Region): boolean {
    return this.shiftOf(space, address) !== undefined
  }

  /** Whether an iteration reads a part of a doubled buffer that it has not written itself. */
  carriesData(iteration: Operation[]): boolean {
    const written: Region[] = []
    return iteration.some(({ reads, writes }) => {
      const isCarried = reads.some((read) => this.holds(read) && !isCovered(read, written))
      written.push(...writes.filter((write) => this.holds(write)))
      return isCarried
    })
  }

  /** The operation on the second copies. */
  moved(operation: Operation): Operation {
    const move = (region: Region): Region => {
      const { space, address, rowBytes, rows, rowStrideBytes, planes, planeStrideBytes } = region
      const moved = this.addressOf(space, address)
      return new Region(space, moved, rowBytes, rows, rowStrideBytes, planes, planeStrideBytes)
    }
    const { work, reads, writes } = operation
    const { apply } = work
    if (apply) work.apply = (memory) => apply(this.viewOf(memory))
    return { ...operation, reads: reads.map(move), writes: writes.map(move) }
  }

  /** A compiler would just rename the buffers after the loop, so this moves values and takes no time. */
  bringBack(regions: Region[]): Apply {
    return (memory) => {
      for (const region of regions.filter((written) => this.holds(written))) {
        for (const row of rowAddresses(region)) {
          const from = this.addressOf(region.space, row)
          memory.bytes(region.space).copyWithin(row, from, from + region.rowBytes)
        }
      }
    }
  }

  private viewOf(memory: ValueMemory): ValueMemory {
    return {
      read: (space, address, dtype) => memory.read(space, this.addressOf(space, address), dtype),
      write: (space, address, dtype, value) =>
        memory.write(space, this.addressOf(space, address), dtype, value),
      bytes: (space) => memory.bytes(space),
    }
  }

  private addressOf(space: Space, address: number): number {
    return address + (this.shiftOf(space, address) ?? 0)
  }

  private shiftOf(space: Space, address: number): number | undefined {
    return this.twins.find((twin) => twin.space === space && twin.start <= address && address < twin.end)
      ?.shift
  }
}

function isCovered(read: Region, written: Region[]): boolean {
  let covered = startOf(read)
  for (let before = -1; covered < read.end && covered > before;) {
    before = covered
    for (const write of written)
      if (write.space === read.space && startOf(write) <= covered) covered = Math.max(covered, write.end)
  }
  return covered >= read.end
}
