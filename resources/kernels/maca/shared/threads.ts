import type { IndexOfLane, Wave } from 'pipescope/maca'

export const BLOCK_THREADS = 256

/** The number, in the whole grid, of the thread in the wave's lane 0. */
export const firstThreadOf = (k: Wave): number => k.blockIdx.x * k.blockDim + k.firstThread

/** Lanes `stride` elements apart, as far as `left` threads still have work. */
export const lanesUpTo =
  (left: number, stride = 1): IndexOfLane =>
  (lane) =>
    lane < left ? lane * stride : undefined
