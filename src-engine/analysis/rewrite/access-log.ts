import type { Instruction, Work } from '../../program/instruction'
import type { Region, Space } from '../../program/memory'
import { mayOverlap } from './regions'

/** An access further back than this is taken to conflict, which is safe and keeps the search short. */
const MAX_LOOK_BACK = 400

interface Access {
  region: Region
  position: number
  /** The latest position of this access and all before it. */
  reach: number
}

/** The memory that one core's instructions have touched, by pipe, and where in the program they stand. */
export class AccessLog {
  private readonly spaces = new Map<Space, { reads: Access[][]; writes: Access[][] }>()
  private pipes = 0

  add({ pipe, work }: Instruction, position: number): void {
    this.pipes = Math.max(this.pipes, pipe + 1)
    const { write, read, read2, read3 } = work!
    if (write) this.append(write, 'writes', pipe, position)
    if (read) this.append(read, 'reads', pipe, position)
    if (read2) this.append(read2, 'reads', pipe, position)
    if (read3) this.append(read3, 'reads', pipe, position)
  }

  /** The position of the last instruction on `pipe` that `work` must follow, or `floor` if that is later. */
  lastConflictOn(pipe: number, { write, read, read2, read3 }: Work, floor: number): number {
    let last = floor
    if (write) last = this.search(write, 'reads', pipe, this.search(write, 'writes', pipe, last))
    if (read) last = this.search(read, 'writes', pipe, last)
    if (read2) last = this.search(read2, 'writes', pipe, last)
    return read3 ? this.search(read3, 'writes', pipe, last) : last
  }

  lastConflict(work: Work, floor: number): number {
    let last = floor
    for (let pipe = 0; pipe < this.pipes; pipe++) last = this.lastConflictOn(pipe, work, last)
    return last
  }

  private append(region: Region, side: 'reads' | 'writes', pipe: number, position: number): void {
    let sides = this.spaces.get(region.space)
    if (!sides) this.spaces.set(region.space, (sides = { reads: [], writes: [] }))
    const accesses = (sides[side][pipe] ??= [])
    accesses.push({ region, position, reach: Math.max(position, accesses.at(-1)?.reach ?? position) })
  }

  private search(region: Region, side: 'reads' | 'writes', pipe: number, floor: number): number {
    const accesses = this.spaces.get(region.space)?.[side][pipe]
    if (!accesses) return floor
    let last = floor
    for (let at = accesses.length - 1; at >= 0 && accesses[at].reach > last; at--) {
      if (accesses.length - at > MAX_LOOK_BACK) return accesses[at].reach
      if (accesses[at].position > last && mayOverlap(accesses[at].region, region))
        last = accesses[at].position
    }
    return last
  }
}
