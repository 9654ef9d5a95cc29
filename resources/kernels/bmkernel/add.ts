import { ceilDiv, chipInfo, defineKernel, int, type Dim4, type LocalTensor } from 'pipescope/bmkernel'
import { anyInt8, ORDERS, runTiles, saturate } from './shared/schedule'

export default defineKernel({
  description: 'z = x + y in int8, saturated. The sum is widened to 16 bits on its way.',
  variants: ORDERS,
  defaultVariant: 'parallel',
  params: {
    n: int(1 << 22),
    tileW: int(2048, {
      multipleOf: 16,
      description: 'Elements of a tile in each slice',
      tune: [256, 1024, 2048, 4096],
    }),
  },
  checkParams: { n: 3001, tileW: 16 },

  build({ chip, variant, params: { n, tileW }, gm }) {
    const [x, y] = ['x', 'y'].map((name) => gm.input(name, 'int8', n, anyInt8))
    const z = gm.output('z', 'int8', n)
    const slices = chipInfo(chip).npu_num
    const width = Math.floor(n / slices)
    const whole = ceilDiv(width, tileW)
    const offsetOf = (tile: number): number => Math.min(tile * tileW, width) * slices
    const shapeOf = (tile: number): Dim4 =>
      tile < whole ? [1, slices, 1, Math.min(tileW, width - tile * tileW)] : [1, n % slices, 1, 1]
    return {
      reference: (inputs) => ({ z: inputs.x.map((value, at) => saturate(value + inputs.y[at])) }),
      kernel(k) {
        const buffers = Array.from({ length: 8 }, () =>
          k.tl_alloc([1, slices, 1, tileW], 'FMT_I8', 'CTRL_AL'),
        )
        const buffersOf = (tile: number): LocalTensor[] =>
          buffers.slice(4 * (tile % 2), 4 * (tile % 2) + 4).map((buffer) => buffer.view(shapeOf(tile)))
        runTiles(k, variant, whole + Number(n % slices > 0), {
          load(tile) {
            const [a, b] = buffersOf(tile)
            k.gdma_load(a, x.at(offsetOf(tile)))
            k.gdma_load(b, y.at(offsetOf(tile)))
          },
          compute(tile) {
            const [a, b, res_low, res_high] = buffersOf(tile)
            k.tpu_mul_const({ res_low, res_high, a, b: 1 })
            k.tpu_mac_const({ res_low, res_high, a: b, b: 1, res_is_int8: true })
          },
          store: (tile) => k.gdma_store(buffersOf(tile)[2], z.at(offsetOf(tile))),
        })
        for (const buffer of buffers.toReversed()) k.tl_free(buffer)
      },
    }
  },
})
