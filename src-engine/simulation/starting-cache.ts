import { alignDown } from '../arithmetic'
import { unknownName } from '../errors'
import { Region, type Space } from '../program/memory'
import type { Program } from '../program/program'
import type {} from '../program/start-state'
import { Cache } from './cache'

/** A layer goes in piece by piece, so that it also leaves piece by piece. */
const PIECES_PER_CAPACITY = 256
const UNSAMPLED = { weight: 1, depth: 0 }

/** The cache as the program's start state describes it. */
export function startingCacheOf({ chip, start, tensors }: Program): Cache | undefined {
  if (!chip.cache) return undefined
  const { bytes: capacityBytes, lineBytes } = chip.cache
  const cache = new Cache(capacityBytes, lineBytes)
  const pieceBytes = Math.max(lineBytes, alignDown(capacityBytes / PIECES_PER_CAPACITY, lineBytes))
  const spaces = new Map(tensors.map(({ space }) => [space.name, space]))
  for (const { tensor, bytes, dirtyShare = 0 } of start?.cached ?? []) {
    const space: Space | undefined =
      tensor === undefined
        ? { name: 'other data', bytes: Math.min(bytes, capacityBytes), scope: 'chip' }
        : spaces.get(tensor)
    if (!space) throw unknownName('cached tensor', tensor!, spaces.keys())
    const end = Math.min(space.bytes, bytes, capacityBytes)
    for (let address = 0; address < end; address += pieceBytes) {
      const length = Math.min(pieceBytes, end - address)
      const cleanBytes = alignDown(length * (1 - dirtyShare), dirtyShare > 0 ? lineBytes : 1)
      if (cleanBytes > 0) cache.access(new Region(space, address, cleanBytes), false, true, UNSAMPLED)
      if (cleanBytes < length)
        cache.access(new Region(space, address + cleanBytes, length - cleanBytes), true, true, UNSAMPLED)
    }
  }
  return cache
}
