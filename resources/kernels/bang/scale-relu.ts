import { defineKernel, int, real, widestUnion, type Core } from 'pipescope/bang'
import { CHIPS, mapTiles, PIPELINING } from './shared/tiles'

export default defineKernel({
  description: 'y = relu(scale x), as two kernels and as one.',
  chips: CHIPS,
  variants: {
    unfused: 'One kernel scales into GDRAM, and a second applies the ReLU.',
    fused: 'One kernel does both while the tile is in NRAM.',
  },
  defaultVariant: 'fused',
  params: {
    n: int(1 << 22),
    tile: int(32768, { multipleOf: 128, tune: [4096, 16384, 32768, 65536] }),
    scale: real(1.5),
  },
  checkParams: { n: 10001, tile: 128 },

  build({ chip, variant, params: { n, tile, scale }, gm }) {
    const x = gm.input('x', 'fp16', n)
    const y = gm.output('y', 'fp16', n)
    const scaled = variant === 'unfused' ? gm.workspace('scaled', 'fp16', n) : y
    const scaleOnly = (k: Core): void =>
      mapTiles(k, scaled, [x], tile, ([a], count) => k.__bang_mul_scalar(a, a, scale, count))
    const reluOnly = (k: Core): void =>
      mapTiles(k, y, [scaled], tile, ([a], count) => k.__bang_active_relu(a, a, count))
    const both = (k: Core): void =>
      mapTiles(k, y, [x], tile, ([a], count) => {
        k.__bang_mul_scalar(a, a, scale, count)
        k.__bang_active_relu(a, a, count)
      })
    return {
      type: widestUnion(chip),
      flags: PIPELINING,
      kernel: variant === 'fused' ? both : [scaleOnly, reluOnly],
      reference: (inputs) => ({ y: inputs.x.map((value) => Math.max(0, scale * value)) }),
    }
  },
})
