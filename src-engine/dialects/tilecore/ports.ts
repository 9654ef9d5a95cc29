import type { Region } from '../../program/memory'
import type { MemoryFigures } from './target'

/** Cycles of an access if its requests were spread evenly, and those of its busiest port. */
export interface PortCycles {
  even: number
  busiest: number
}

/** A request is the part of a region within one beat of `portBytes`. It takes its port for a cycle, however small. */
export function portCycles(
  regions: Region[],
  { ports, burst }: MemoryFigures,
  portBytes: number,
): PortCycles {
  const round = ports * burst * portBytes
  const { address, bytes } = regions[0]
  if (regions.length === 1 && address % portBytes === 0 && bytes % round === 0) {
    const cycles = (bytes / round) * burst
    return { even: cycles, busiest: cycles }
  }
  const requests = new Array<number>(ports).fill(0)
  let total = 0
  for (const { address, end } of regions) {
    for (let beat = Math.floor(address / portBytes); beat * portBytes < end; beat++, total++)
      requests[Math.floor(beat / burst) % ports]++
  }
  return { even: Math.ceil(total / ports), busiest: Math.max(...requests) }
}
