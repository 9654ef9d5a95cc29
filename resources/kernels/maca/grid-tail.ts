import { defineKernel, int } from 'pipescope/maca'
import { tiledGemm } from './shared/tiled-gemm'

export default defineKernel({
  description: 'Case 1, the tail of the grid: a 384 x 384 x 128 GEMM on 4 processors.',
  chips: ['metax-c500'],
  variants: {
    'large-tiles': '9 blocks of 128 x 128. One processor gets three, so at most 75% are in use.',
    'small-tiles': '18 blocks of 128 x 64, which use up to 90%.',
  },
  params: { m: int(384), n: int(384), k: int(128), processors: int(4) },

  build({ variant, params: { processors, ...shape }, ...host }) {
    const tiling = { tileM: 128, tileN: variant === 'large-tiles' ? 128 : 64, groupRows: 1 }
    const tuning = { swizzles: true, stagesOutput: true, prefetches: true }
    return { ...tiledGemm(host, { ...shape, dtype: 'fp32', ...tiling, ...tuning }), processors }
  },
})
