import { int, vectorCores, type Core, type GlobalMemory } from 'pipescope/ascend'
import { noiseAt } from './problem'

export const RANDOM_ACCESS = {
  variants: {
    fused: 'Each copy moves two neighbouring pixels of 32 channels.',
    single: 'Each copy moves one pixel of 32 channels.',
  },
  params: {
    pixels: int(65536, { min: 2, description: 'In the array' }),
    copies: int(8192, { max: 16384, description: 'On each core' }),
    cores: int(({ chip }) => vectorCores(chip), { tune: [1, 8, 16, 24, 32, 40, 48] }),
  },
  checkParams: { pixels: 50, copies: 21 },
}

/** The loop's counter and the copy's two addresses. */
const SCALAR_OPERATIONS_PER_COPY = 6

/** Declares random pixel numbers for every core. The result calls `copy` with each of one core's. */
export function randomPixels(
  gm: GlobalMemory,
  { pixels, copies, cores }: Record<keyof typeof RANDOM_ACCESS.params, number>,
): (k: Core, copy: (pixel: number, turn: number) => void) => void {
  const pixelAt = (at: number): number => Math.floor(noiseAt(at) * (pixels - 1))
  const indices = gm.input('indices', 'int32', cores * copies, { fill: pixelAt })
  return (k, copy) => {
    const first = k.GetBlockIdx() * copies
    const own = k.TBuf('UB', 'int32', copies)
    k.DataCopyPad(own, indices.at(first), copies)
    k.PipeBarrier('ALL')
    for (const turn of k.range(copies)) {
      const pixel = k.GetKnownValue(own, turn, pixelAt(first + turn))
      k.ScalarWork(SCALAR_OPERATIONS_PER_COPY)
      copy(pixel, turn)
    }
  }
}
