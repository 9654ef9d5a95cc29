import { alignUp, ceilDiv, FRACTAL } from 'pipescope/ascend'

/** Weights are packed ahead of time in strips of this many columns: [strip, k, column]. */
export const TILE_N = 128
const MAX_TILE_M = 128
/** Rows of a strip in one Mmad, and in one step of dequantising. */
export const STEP_K = 128
/** Rows of a strip in one buffer of L1. */
export const PANEL_K = 2 * STEP_K

/** With a direct path, panels go round this many buffers at the start of L1, under two cross-core flags. */
export const DIRECT = { buffers: 4, filled: 0, emptied: 1 }

/** A tile of C and a slice of K. */
export interface Task {
  row: number
  rows: number
  strip: number
  slice: number
  fromK: number
  toK: number
}

/** The split for which the busiest cube core has the fewest steps. Each slice adds about a step of summing. */
export function bestSplit(cubes: number, m: number, n: number, k: number): number {
  const tiles = ceilDiv(m, MAX_TILE_M) * ceilDiv(n, TILE_N)
  const steps = ceilDiv(k, STEP_K)
  const cost = (split: number): number =>
    ceilDiv(tiles * split, cubes) * (ceilDiv(steps, split) + 1) + (split * tiles) / cubes
  const splits = Array.from({ length: Math.min(cubes, steps) }, (_, at) => at + 1)
  return splits.reduce((best, split) => (cost(split) < cost(best) ? split : best))
}

/** How the multiplication is cut up. Cube core c takes tasks c, c + cubes, and so on. */
export class Plan {
  readonly tileM: number
  readonly strips: number
  /** With the last strip's padding. */
  readonly weights: number
  readonly slices: number
  readonly cubes: number
  private readonly tasks: number

  constructor(
    readonly m: number,
    readonly n: number,
    readonly k: number,
    split: number,
    cubes: number,
  ) {
    this.tileM = Math.min(MAX_TILE_M, alignUp(m, FRACTAL))
    this.strips = ceilDiv(n, TILE_N)
    this.weights = this.strips * k * TILE_N
    this.slices = Math.min(split, ceilDiv(k, STEP_K))
    this.tasks = ceilDiv(m, this.tileM) * this.strips * this.slices
    this.cubes = Math.min(cubes, this.tasks)
  }

  turnsOf(cube: number): number {
    return Math.max(0, ceilDiv(this.tasks - cube, this.cubes))
  }

  task(cube: number, turn: number): Task {
    const { m, k, tileM, strips, slices } = this
    const index = turn * this.cubes + cube
    const slice = Math.floor(index / strips) % slices
    const row = Math.floor(index / (strips * slices)) * tileM
    const edge = (at: number): number =>
      Math.min(k, Math.floor((Math.ceil(k / STEP_K) * at) / slices) * STEP_K)
    const rows = Math.min(tileM, m - row)
    return { row, rows, strip: index % strips, slice, fromK: edge(slice), toK: edge(slice + 1) }
  }
}
