import { clamp, sum } from '../../arithmetic'
import type { StartState } from '../../program/start-state'
import type { Buffer, Touch } from './dataflow'

export interface SizedTouch extends Touch {
  bytes: number
}

interface Held {
  buffer: Buffer
  bytes: number
  /** The part of it that is still in the cache. */
  share: number
  /** The part of that which a later task reaches before its own misses push it out. */
  reach: number
  dirty: boolean
}

/** States are rounded to eighths, so that the repeats of a task mostly meet the same one and are simulated once. */
const STEPS = 8
/** What so small a task pushes out of the cache takes no time worth simulating. */
const NEGLIGIBLE_SHARE = 1 / 256

/** Keeps a long run of tiny tasks from making every step slow. */
const MAX_LAYERS = 256

/** A stream of this many times the capacity leaves nothing that a second pass finds, as in the copy ladder. */
const THRASHING_LOAD = 1.8

const rounded = (share: number): number => Math.round(share * STEPS) / STEPS
const heldBytes = (held: Held[]): number => sum(held.map(({ bytes, share }) => bytes * share))

/** Follows whole tensors through a least-recently-used cache, from one task to the next. */
export class Residency {
  /** Oldest first. The tensors of one task stream through together, and so leave together. */
  private layers: Held[][] = []

  constructor(private readonly capacityBytes: number) {}

  /** The cache as a task with these tensors finds it. */
  before(touches: SizedTouch[]): StartState['cached'] {
    const { capacityBytes } = this
    const own: StartState['cached'] = []
    const others = this.layers.map((layer) =>
      layer.filter((held) => {
        const touch = touches.find(({ buffer }) => buffer === held.buffer)
        if (!touch || rounded(held.share * held.reach) === 0) return true
        own.push({
          tensor: touch.tensor,
          bytes: touch.bytes * rounded(held.share * held.reach),
          dirtyShare: Number(held.dirty),
        })
        return false
      }),
    )
    own.sort((a, b) => (a.tensor! < b.tensor! ? -1 : 1))
    const otherBytes = sum(others.map(heldBytes))
    const evictedBytes = otherBytes + sum(touches.map(({ bytes }) => bytes)) - capacityBytes
    if (evictedBytes < capacityBytes * NEGLIGIBLE_SHARE)
      return own.map(({ tensor, bytes }) => ({ tensor, bytes }))

    const dirtyShare = rounded(dirtyShareOfOldest(others, evictedBytes))
    const roomBytes = capacityBytes - sum(own.map(({ bytes }) => bytes))
    if (roomBytes <= 0) return own
    return [{ bytes: roomBytes * rounded(Math.min(1, otherBytes / roomBytes)), dirtyShare }, ...own]
  }

  run(touches: SizedTouch[]): void {
    const wasDirty = new Set<Buffer>()
    const layers = this.layers.map((layer) =>
      layer.filter(({ buffer, dirty, share }) => {
        if (!touches.some((touch) => touch.buffer === buffer)) return true
        if (dirty && share > 0.5) wasDirty.add(buffer)
        return false
      }),
    )
    const load = sum(touches.map(({ bytes }) => bytes)) / this.capacityBytes
    const fits = load <= 1
    const reach = clamp((THRASHING_LOAD - load) / (THRASHING_LOAD - 1), 0, 1)
    layers.push(
      touches.map(({ buffer, bytes, writes }) => ({
        buffer,
        bytes,
        share: 1,
        reach,
        dirty: writes || (fits && wasDirty.has(buffer)),
      })),
    )
    let roomBytes = this.capacityBytes
    this.layers = []
    for (const layer of layers.toReversed().slice(0, MAX_LAYERS)) {
      const bytes = heldBytes(layer)
      if (roomBytes <= 0) break
      if (bytes === 0) continue
      if (bytes > roomBytes) for (const held of layer) held.share *= roomBytes / bytes
      roomBytes -= bytes
      this.layers.push(layer)
    }
    this.layers.reverse()
  }
}

function dirtyShareOfOldest(layers: Held[][], wantedBytes: number): number {
  let [takenBytes, dirtyBytes] = [0, 0]
  for (const layer of layers) {
    const bytes = heldBytes(layer)
    const taken = Math.min(bytes, wantedBytes - takenBytes)
    if (taken <= 0) continue
    takenBytes += taken
    dirtyBytes += (taken * heldBytes(layer.filter(({ dirty }) => dirty))) / bytes
  }
  return takenBytes > 0 ? dirtyBytes / takenBytes : 0
}
