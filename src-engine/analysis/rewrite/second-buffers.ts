import { alignUp } from '../../arithmetic'
import type { Instruction } from '../../program/instruction'
import { Region, type Space } from '../../program/memory'
import { edited, type EditLog } from './edits'
import type { Buffer, BufferUse, Lifetime } from './lifetimes'

const ALIGN_BYTES = 32

export interface Doubling {
  /** Whether a buffer gets a twin, and which of its lifetimes go there. */
  picks(buffer: Buffer): boolean
  moves(lifetime: Lifetime): boolean
  /** Add twins that the memory has no room for, too. */
  mayOverflow?: boolean
}

/** Every other filling of a buffer that passes between pipes. */
export const PING_PONG: Doubling = {
  picks: ({ pipes, lifetimes }) => pipes.size > 1 && lifetimes.at(-1)!.turn > 0,
  moves: ({ turn }) => turn % 2 === 1,
}

/** What is computed into a buffer that is both loaded and stored. */
export const RESULTS_APART: Doubling = {
  picks: ({ lifetimes }) =>
    lifetimes.some(({ isLoaded }) => isLoaded) &&
    lifetimes.some(({ isLoaded, isStored }) => isStored && !isLoaded),
  moves: ({ isLoaded }) => !isLoaded,
}

const bytesOf = ({ address, end }: Buffer): number => alignUp(end - address, ALIGN_BYTES)

/** How far each twin is from its buffer. Buffers that loads fill get room first, then the smallest. */
function placeTwins(buffers: Buffer[], { picks, mayOverflow }: Doubling): Map<Buffer, number> {
  const usedBytes = new Map<Space, number>()
  for (const { space, end } of buffers)
    usedBytes.set(space, Math.max(usedBytes.get(space) ?? 0, alignUp(end, ALIGN_BYTES)))
  const rank = ({ lifetimes }: Buffer): number => (lifetimes[0].isLoaded ? 0 : 1)
  const picked = buffers.filter((buffer) => buffer.isMovable && buffer.lifetimes.length > 1 && picks(buffer))
  const offsets = new Map<Buffer, number>()
  for (const buffer of picked.sort((a, b) => rank(a) - rank(b) || bytesOf(a) - bytesOf(b))) {
    const address = usedBytes.get(buffer.space)!
    if (!mayOverflow && address + bytesOf(buffer) > buffer.space.bytes) continue
    offsets.set(buffer, address - buffer.address)
    usedBytes.set(buffer.space, address + bytesOf(buffer))
  }
  return offsets
}

/** Moves lifetimes to twins of their buffers. Each edit is the first write to a twin, and its size is the twin's bytes. */
export function addSecondBuffers(
  list: Instruction[],
  { buffers, bufferOf, operands }: BufferUse,
  doubling: Doubling,
  edits: EditLog,
): Instruction[] {
  const offsets = placeTwins(buffers, doubling)
  const noted = new Set<Buffer>()
  return list.map((instruction, position) => {
    const { work } = instruction
    if (!work) return instruction
    let operand = 0
    const placed = (region: Region | undefined, isWrite = false): Region | undefined => {
      if (!region) return undefined
      const lifetime = operands[position][isWrite ? 0 : ++operand]
      const buffer = bufferOf(region)
      const offset = buffer && offsets.get(buffer)
      if (!offset || !lifetime || !doubling.moves(lifetime.root)) return region
      if (!noted.has(buffer)) {
        noted.add(buffer)
        edits.note(instruction, bytesOf(buffer), 1)
      }
      const { space, address, rowBytes, rows, rowStrideBytes, planes, planeStrideBytes } = region
      return new Region(space, address + offset, rowBytes, rows, rowStrideBytes, planes, planeStrideBytes)
    }
    const write = placed(work.write, true)
    const [read, read2, read3] = [placed(work.read), placed(work.read2), placed(work.read3)]
    const isSame = write === work.write && read === work.read && read2 === work.read2 && read3 === work.read3
    return isSame ? instruction : edited(instruction, { write, read, read2, read3 })
  })
}
