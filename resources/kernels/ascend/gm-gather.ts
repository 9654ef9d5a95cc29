import { defineKernel } from 'pipescope/ascend'
import { CHANNELS, CHIPS } from './msda/problem'
import { RANDOM_ACCESS, randomPixels } from './msda/random-access'

/** The copies go round this many places in UB, and the last round is the result. */
const SLOTS = 16

export default defineKernel({
  description: 'Microbenchmark: every core reads random fp16 pixels from GM, with one small copy each.',
  chips: CHIPS,
  ...RANDOM_ACCESS,

  build({ variant, params, gm }) {
    const { pixels, copies, cores } = params
    const length = (variant === 'fused' ? 2 : 1) * CHANNELS
    const slots = Math.min(SLOTS, copies)
    const array = gm.input('array', 'fp16', pixels * CHANNELS)
    const last = gm.output('last', 'fp16', cores * slots * length)
    const forEachPixel = randomPixels(gm, params)

    return {
      blockDim: cores,
      sampledIterations: 256,
      reference(inputs) {
        const expected = new Float64Array(last.length)
        inputs.indices.forEach((pixel, at) => {
          const slot = Math.floor(at / copies) * slots + ((at % copies) % slots)
          expected.set(inputs.array.subarray(pixel * CHANNELS, pixel * CHANNELS + length), slot * length)
        })
        return { last: expected }
      },
      vector(k) {
        const landed = k.TBuf('UB', 'fp16', slots * length)
        forEachPixel(k, (pixel, turn) =>
          k.DataCopy(landed.at((turn % slots) * length), array.at(pixel * CHANNELS), length),
        )
        k.PipeBarrier('ALL')
        k.DataCopy(last.at(k.GetBlockIdx() * slots * length), landed, slots * length)
      },
    }
  },
})
