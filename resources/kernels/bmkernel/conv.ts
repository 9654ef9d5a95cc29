import { ceilDiv, defineKernel, int, type LocalTensor } from 'pipescope/bmkernel'
import { anyInt8, ORDERS, runTiles, saturate } from './shared/schedule'

type Band = Record<'top' | 'pad_top' | 'pad_bottom', number> & Record<'ifmap' | 'ofmap', LocalTensor>

export default defineKernel({
  description:
    'A padded 3 x 3 convolution in int8, with a 16-bit bias, a ReLU and a shift, in bands of rows.',
  variants: ORDERS,
  defaultVariant: 'parallel',
  params: {
    ci: int(64, { description: 'Input channels' }),
    co: int(64, { description: 'Output channels' }),
    h: int(56),
    w: int(56),
    shift: int(8, { min: 0, max: 31 }),
    band: int(8, { description: 'Output rows in a tile', tune: [2, 4, 8, 14, 28] }),
  },
  checkParams: { ci: 5, co: 34, h: 7, w: 6, shift: 7, band: 2 },

  build({ variant, params: { ci, co, h, w, shift, band }, gm }) {
    const x = gm.input('x', 'int8', ci * h * w)
    // Stored as [co, 3, 3, ci]; the bias as all low bytes and then all high ones.
    const weights = gm.input('weights', 'int8', co * 9 * ci)
    const biases = gm.input('biases', 'int8', 2 * co, anyInt8)
    const y = gm.output('y', 'int8', co * h * w)

    function resultAt(inputs: Record<string, Float64Array>, at: number): number {
      const [output, row, column] = [Math.floor(at / (h * w)), Math.floor(at / w) % h, at % w]
      let sum = inputs.biases[co + output] * 256 + (inputs.biases[output] & 255)
      for (let tap = 0; tap < 9; tap++) {
        const [down, right] = [row + Math.floor(tap / 3) - 1, column + (tap % 3) - 1]
        if (down < 0 || down >= h || right < 0 || right >= w) continue
        for (let input = 0; input < ci; input++)
          sum += inputs.x[(input * h + down) * w + right] * inputs.weights[(output * 9 + tap) * ci + input]
      }
      return saturate(Math.max(0, sum) >> shift)
    }

    return {
      reference: (inputs) => ({ y: Array.from({ length: y.length }, (_, at) => resultAt(inputs, at)) }),
      kernel(k) {
        const ifmaps = [0, 1].map(() => k.tl_alloc([1, ci, band + 2, w], 'FMT_I8', 'CTRL_AL'))
        const ofmaps = [0, 1].map(() => k.tl_alloc([1, co, band, w], 'FMT_I8', 'CTRL_AL'))
        const stored = k.tl_alloc([1, co, 9, ci], 'FMT_I8')
        const bias = k.tl_alloc([2, co, 1, 1], 'FMT_I8')
        const weight = stored.view([ci, co, 3, 3], [1, 9 * ci, 3 * ci, ci])
        k.gdma_load(stored, weights)
        k.gdma_load(bias, biases)

        function bandOf(tile: number): Band {
          const [top, bottom] = [tile * band, Math.min(h, (tile + 1) * band)]
          const [pad_top, pad_bottom] = [Number(top === 0), Number(bottom === h)]
          const ifmap = ifmaps[tile % 2].view([1, ci, bottom - top + 2 - pad_top - pad_bottom, w])
          return { top, pad_top, pad_bottom, ifmap, ofmap: ofmaps[tile % 2].view([1, co, bottom - top, w]) }
        }

        runTiles(k, variant, ceilDiv(h, band), {
          load(tile) {
            const { top, pad_top, ifmap } = bandOf(tile)
            k.gdma_load_stride(ifmap, x.at((top - 1 + pad_top) * w), [x.length, h * w, w])
          },
          compute(tile) {
            const { top: _top, ...maps } = bandOf(tile)
            k.tpu_conv({
              ...maps,
              weight,
              bias,
              pad_left: 1,
              pad_right: 1,
              relu_enable: true,
              rshift_width: shift,
            })
          },
          store(tile) {
            const { top, ofmap } = bandOf(tile)
            k.gdma_store_stride(ofmap, y.at(top * w), [y.length, h * w, w])
          },
        })
      },
    }
  },
})
