import { ceilDiv, choice, defineKernel, deviceOf, int, type Chip } from 'pipescope/maca'
import { tiledGemm } from './shared/tiled-gemm'

const LADDER = ['plain', 'swizzled', 'staged', 'tuned']
const TILES = [64, 128, 256]

/** With tiles of 128, 16-bit types need all of the L2's rate. Larger ones pay if they still fill half the chip. */
function defaultTile({
  chip,
  params: { m, n, dtype },
}: {
  chip: Chip
  params: Record<string, unknown>
}): number {
  const { processors, waveWidth } = deviceOf(chip)
  const fillsHalf = (tile: number): boolean =>
    2 * ceilDiv(Number(m), tile) * ceilDiv(Number(n), tile) >= processors
  const sumsFitRegisters = waveWidth >= 64
  return dtype !== 'fp32' && sumsFitRegisters && fillsHalf(256) ? 256 : fillsHalf(128) ? 128 : 64
}

export default defineKernel({
  description: 'C = A x B on the matrix units, with B held column by column.',
  chips: ['metax-c500'],
  variants: {
    plain: 'Tiles lie in shared memory row by row, and each lane writes its own results.',
    swizzled: 'The chunks of each row are permuted, which ends the bank conflicts.',
    staged: 'Results also pass through shared memory, and leave in whole lines.',
    tuned: 'The next tiles also load during the multiplication, and blocks run in groups that share the L2.',
  },
  defaultVariant: 'tuned',
  params: {
    m: int(4096),
    n: int(4096),
    k: int(4096),
    dtype: choice(['fp16', 'bf16', 'fp32', 'int8']),
    tileM: int(defaultTile, { tune: TILES }),
    tileN: int(defaultTile, { tune: TILES }),
    groupRows: int(({ variant }) => (variant === 'tuned' ? 8 : 1), {
      description: 'Blocks walk down this many rows of tiles before they move right.',
      tune: [1, 8],
    }),
  },
  checkParams: { m: 150, n: 140, k: 200 },

  build({ variant, params, ...host }) {
    const rung = LADDER.indexOf(variant)
    return tiledGemm(host, { ...params, swizzles: rung >= 1, stagesOutput: rung >= 2, prefetches: rung >= 3 })
  },
})
