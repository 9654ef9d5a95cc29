import {
  alignUp,
  DTYPE_BYTES,
  isFloat,
  MAX_LANE_BYTES,
  requires,
  type Dtype,
  type Host,
} from 'pipescope/maca'

export interface GemmPlan {
  m: number
  n: number
  k: number
  dtype: Dtype
  tileM: number
  tileN: number
  /** The 16-byte chunks of a row in shared memory are permuted by its number. */
  swizzles: boolean
  /** Results pass through shared memory, so that they leave in whole rows. */
  stagesOutput: boolean
  /** The next step's tiles are loaded into registers while this step's are multiplied. */
  prefetches: boolean
  /** Blocks walk down this many rows of tiles before they move right, so that those which run together share data. */
  groupRows: number
}

export interface Tiling extends GemmPlan {
  outType: Dtype
  /** The elements that a lane moves at once, of the operands and of the result. */
  chunk: number
  outChunk: number
  /** Rows are padded to whole chunks. */
  pitchK: number
  pitchN: number
  tileK: number
  /** A wave's part of the tile, and the waves of a block. */
  waveM: number
  waveN: number
  waves: number
  /** The rows of a fragment, and the lanes that share each of them. */
  side: number
  groups: number
}

/** One step along k takes a cache line from each row. */
export const STEP_CHUNKS = 8
/** A wave's tile grows past this only to keep a block to so many waves. */
const WAVE_TILE = 64
const MAX_WAVES = 8

export function tilingOf(plan: GemmPlan, { waveWidth, matrixSide: side }: Host['device']): Tiling {
  const { dtype, tileM, tileN } = plan
  const outType = isFloat(dtype) ? dtype : 'int32'
  const [chunk, outChunk] = [dtype, outType].map((type) => MAX_LANE_BYTES / DTYPE_BYTES[type])
  const waveN = Math.min(WAVE_TILE, tileN / 2)
  const waveM = Math.max(Math.min(WAVE_TILE, tileM / 2), (tileM * tileN) / (MAX_WAVES * waveN))
  const waves = (tileM / waveM) * (tileN / waveN)
  const least = Math.max(2 * side, (waves * waveWidth) / STEP_CHUNKS)
  requires(
    [tileM, tileN].every((tile) => Number.isInteger(Math.log2(tile)) && tile >= least),
    `tileM and tileN must be powers of two, and for a block of ${waves} waves at least ${least}.`,
  )
  requires(waveWidth >= 2 * side, `This kernel needs waves of at least ${2 * side} lanes.`)
  const pitches = { pitchK: alignUp(plan.k, chunk), pitchN: alignUp(plan.n, outChunk) }
  const groups = waveWidth / side
  return {
    ...plan,
    ...pitches,
    outType,
    chunk,
    outChunk,
    tileK: STEP_CHUNKS * chunk,
    waveM,
    waveN,
    waves,
    side,
    groups,
  }
}

/** Where a chunk of a row lies in a tile in shared memory. */
export const inTile = ({ tileK, chunk, swizzles }: Tiling, row: number, at: number): number =>
  row * tileK + (swizzles ? at ^ (row % STEP_CHUNKS) : at) * chunk
