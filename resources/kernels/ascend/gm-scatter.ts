import { defineKernel } from 'pipescope/ascend'
import { CHANNELS, CHIPS } from './msda/problem'
import { RANDOM_ACCESS, randomPixels } from './msda/random-access'

export default defineKernel({
  description:
    'Microbenchmark: every core adds to random fp32 pixels in GM, with one small atomic copy each.',
  chips: CHIPS,
  ...RANDOM_ACCESS,

  build({ variant, params, gm }) {
    const length = (variant === 'fused' ? 2 : 1) * CHANNELS
    const addend = gm.input('addend', 'fp32', length)
    const array = gm.output('array', 'fp32', params.pixels * CHANNELS, { fill: () => 0 })
    const forEachPixel = randomPixels(gm, params)

    return {
      blockDim: params.cores,
      sampledIterations: 256,
      reference(inputs) {
        const expected = new Float64Array(array.length)
        for (const pixel of inputs.indices)
          for (let at = 0; at < length; at++) expected[pixel * CHANNELS + at] += inputs.addend[at]
        return { array: expected }
      },
      vector(k) {
        const source = k.TBuf('UB', 'fp32', length)
        k.DataCopy(source, addend, length)
        forEachPixel(k, (pixel) => k.DataCopy(array.at(pixel * CHANNELS), source, length, { atomic: 'add' }))
      },
    }
  },
})
