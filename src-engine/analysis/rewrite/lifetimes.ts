import type { Instruction } from '../../program/instruction'
import type { Region, Space } from '../../program/memory'
import { isLoad, isStore } from './edits'
import { covers, isSamePlace, mayOverlap, readsOf, remainderOf } from './regions'

/** A buffer with more separate pieces than this is left as it is. */
const MAX_LIVE_WRITES = 600

/** Writes, and all the reads that can see them. A lifetime can move to other addresses without changing any value. */
export class Lifetime {
  isLoaded = false
  isStored = false
  /** How often its buffer has fallen empty before it. */
  turn = 0
  last: number
  private joinedTo: Lifetime | undefined

  constructor(public first: number) {
    this.last = first
  }

  get root(): Lifetime {
    let root = this.joinedTo
    if (!root) return this
    while (root.joinedTo) root = root.joinedTo
    return (this.joinedTo = root)
  }

  absorb(other: Lifetime): void {
    const [kept, gone] = [this.root, other.root].sort((a, b) => a.first - b.first)
    if (kept === gone) return
    gone.joinedTo = kept
    kept.last = Math.max(kept.last, gone.last)
    kept.isLoaded ||= gone.isLoaded
    kept.isStored ||= gone.isStored
  }
}

/** A range of a core's memory that no operand crosses the edge of. */
export interface Buffer {
  space: Space
  address: number
  end: number
  /** Those that were not absorbed, in order of first write. */
  lifetimes: Lifetime[]
  pipes: Set<number>
  isMovable: boolean
}

interface LiveWrite {
  region: Region
  lifetime: Lifetime
}

export interface BufferUse {
  buffers: Buffer[]
  bufferOf(region: Region): Buffer | undefined
  /** By position: the lifetime of the write, then those of `readsOf`. */
  operands: (Lifetime | undefined)[][]
}

function findBuffers(list: Instruction[]): Pick<BufferUse, 'buffers' | 'bufferOf'> {
  const ends = new Map<Space, Map<number, number>>()
  for (const { work } of list) {
    for (const region of work ? [work.write, ...readsOf(work)] : []) {
      if (region?.space.scope !== 'core') continue
      const known = ends.get(region.space) ?? new Map<number, number>()
      ends.set(region.space, known.set(region.address, Math.max(region.end, known.get(region.address) ?? 0)))
    }
  }
  const buffers: Buffer[] = []
  const byAddress = new Map([...ends.keys()].map((space) => [space, new Map<number, Buffer>()]))
  for (const [space, known] of ends) {
    let buffer: Buffer | undefined
    for (const [address, end] of [...known].sort(([a], [b]) => a - b)) {
      if (!buffer || address >= buffer.end)
        buffers.push((buffer = { space, address, end, lifetimes: [], pipes: new Set(), isMovable: true }))
      buffer.end = Math.max(buffer.end, end)
      byAddress.get(space)!.set(address, buffer)
    }
  }
  return { buffers, bufferOf: ({ space, address }) => byAddress.get(space)?.get(address) }
}

function countTurns(buffer: Buffer): void {
  buffer.lifetimes = buffer.lifetimes.filter((lifetime) => lifetime.root === lifetime)
  let [turn, busyUntil] = [-1, -1]
  for (const lifetime of buffer.lifetimes) {
    if (lifetime.first > busyUntil) turn++
    lifetime.turn = turn
    busyUntil = Math.max(busyUntil, lifetime.last)
  }
}

/** Finds a core's buffers from its operands, and follows each value from its write to its last read. */
export function traceBuffers(list: Instruction[]): BufferUse {
  const { buffers, bufferOf } = findBuffers(list)
  const live = new Map(buffers.map((buffer) => [buffer, [] as LiveWrite[]]))

  function read(region: Region, instruction: Instruction, position: number): Lifetime | undefined {
    const buffer = bufferOf(region)
    if (!buffer?.isMovable) return undefined
    buffer.pipes.add(instruction.pipe)
    const writes = live.get(buffer)!
    let seen: Lifetime | undefined
    for (let at = writes.length - 1; at >= 0; at--) {
      if (!mayOverlap(writes[at].region, region)) continue
      ;(seen ??= writes[at].lifetime).absorb(writes[at].lifetime)
      if (covers(writes[at].region, region)) break
    }
    if (seen) seen.root.last = position
    if (seen && isStore(instruction)) seen.root.isStored = true
    return seen
  }

  function write(region: Region, instruction: Instruction, position: number): Lifetime | undefined {
    const buffer = bufferOf(region)
    if (!buffer?.isMovable) return undefined
    const lifetime = new Lifetime(position)
    lifetime.isLoaded = isLoad(instruction)
    buffer.pipes.add(instruction.pipe)
    buffer.lifetimes.push(lifetime)
    const writes: LiveWrite[] = []
    for (const earlier of live.get(buffer)!) {
      if (!mayOverlap(earlier.region, region)) writes.push(earlier)
      else for (const left of remainderOf(earlier.region, region)) writes.push({ ...earlier, region: left })
    }
    live.set(buffer, writes)
    buffer.isMovable = writes.push({ region, lifetime }) <= MAX_LIVE_WRITES
    return lifetime
  }

  const operands = list.map((instruction, position) => {
    const { work } = instruction
    if (!work) return []
    const seen = readsOf(work).map((region) => read(region, instruction, position))
    const written = work.write && write(work.write, instruction, position)
    // An accumulator is one operand, so it cannot be read in one place and written in another.
    if (written && work.read3 && isSamePlace(work.read3, work.write!)) seen.at(-1)?.absorb(written)
    return [written, ...seen]
  })
  buffers.forEach(countTurns)
  return { buffers, bufferOf, operands }
}
