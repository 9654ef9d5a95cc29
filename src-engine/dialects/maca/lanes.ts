import { InputError } from '../../errors'
import type { WaveFigures } from '../../program/waves/figures'
import { footprintOf, INACTIVE, type Footprint } from '../../program/waves/footprint'

const MAX_KEPT_PATTERNS = 4096

/** The element that a lane touches, or undefined if it takes no part. */
export type IndexOfLane = (lane: number) => number | undefined

/** An element index for each lane of a wave. */
export class Lanes {
  /** INACTIVE if no lane takes part. */
  readonly highest: number
  private readonly footprints = new Map<number, Footprint>()

  private inPrivateMemory: Lanes | undefined = undefined

  constructor(readonly indices: number[]) {
    this.highest = Math.max(...indices)
  }

  /** In private memory, the same element of all lanes lies side by side. */
  interleaved(): Lanes {
    const { indices } = this
    return (this.inPrivateMemory ??= new Lanes(
      indices.map((index, lane) => (index === INACTIVE ? INACTIVE : index * indices.length + lane)),
    ))
  }

  footprint(
    figures: WaveFigures,
    isShared: boolean,
    baseAddress: number,
    elementBytes: number,
    count: number,
  ): Footprint {
    const phaseBytes = baseAddress % (isShared ? figures.banks * figures.bankBytes : figures.lineBytes)
    const key = ((phaseBytes * 32 + count) * 8 + elementBytes) * 2 + Number(isShared)
    let footprint = this.footprints.get(key)
    if (!footprint) {
      const offsets = this.indices.map((index) => (index === INACTIVE ? INACTIVE : index * elementBytes))
      footprint = footprintOf(figures, isShared, offsets, count * elementBytes, phaseBytes)
      this.footprints.set(key, footprint)
    }
    return footprint
  }
}

/** Gives all waves the same object for the same indices, so that each pattern is analysed once. */
export class LanePatterns {
  private readonly byHash = new Map<number, Lanes>()
  private readonly scratch: number[]

  constructor(width: number) {
    this.scratch = new Array<number>(width).fill(0)
  }

  /** Lanes from `activeLanes` on lie past the end of the block. */
  of(indexOf: IndexOfLane, activeLanes: number): Lanes {
    const { scratch, byHash } = this
    let hash = 0
    for (let lane = 0; lane < scratch.length; lane++) {
      const index = lane < activeLanes ? indexOf(lane) : undefined
      if (index !== undefined && !(Number.isInteger(index) && index >= 0))
        throw new InputError(
          `The index of lane ${lane} must be a whole number from 0, or undefined, not ${index}.`,
        )
      scratch[lane] = index ?? INACTIVE
      hash = (Math.imul(hash, 0x01000193) + scratch[lane] + (hash >>> 15)) | 0
    }
    let lanes = byHash.get(hash)
    if (lanes?.indices.every((index, lane) => index === scratch[lane])) return lanes
    if (byHash.size >= MAX_KEPT_PATTERNS) byHash.clear()
    byHash.set(hash, (lanes = new Lanes([...scratch])))
    return lanes
  }
}
