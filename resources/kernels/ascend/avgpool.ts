import {
  BLOCK_BYTES,
  ceilDiv,
  defineKernel,
  int,
  REPEAT_BYTES,
  requires,
  vectorCores,
} from 'pipescope/ascend'

/** The FP16 channels of one pixel fill one repeat. */
const CHANNELS = REPEAT_BYTES / 2
const MAX_REPEAT = 255

export default defineKernel({
  description: `Average pooling of [images, height, width, ${CHANNELS}]. After the component-roofline study (ASPLOS 2025).`,
  chips: [
    'ascend-910a',
    'ascend-910b1',
    'ascend-910b2',
    'ascend-910b2c',
    'ascend-910b3',
    'ascend-910b4',
    'ascend-310p3',
    'ascend-310',
  ],
  variants: {
    baseline: 'One Add with a repeat of 1 for each pixel and each place in the window.',
    aip: 'One Add repeats over a whole row of pixels.',
  },
  defaultVariant: 'aip',
  params: {
    images: int(2),
    height: int(50),
    width: int(51),
    window: int(3, { min: 2, description: 'The side of the window' }),
    stride: int(1),
    cores: int(({ chip }) => vectorCores(chip), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { height: 9, width: 12, stride: 2, cores: 3 },

  build({ variant, params: { images, height, width, window, stride, cores }, gm }) {
    requires(window <= Math.min(height, width), 'The window must fit in the image.')
    const [outHeight, outWidth] = [height, width].map((side) => Math.floor((side - window) / stride) + 1)
    const taps = window * window
    const x = gm.input('x', 'fp16', images * height * width * CHANNELS)
    const y = gm.output('y', 'fp16', images * outHeight * outWidth * CHANNELS, {
      tolerance: { relative: 4e-3, absolute: 2e-3 },
    })
    const pixelsPerAdd = variant === 'aip' ? Math.min(outWidth, MAX_REPEAT) : 1
    /** Where the band of input rows under an output row starts. */
    const bandOf = (row: number): number =>
      (Math.floor(row / outHeight) * height + (row % outHeight) * stride) * width * CHANNELS
    const tapOf = (tap: number, pixel: number): number =>
      (Math.floor(tap / window) * width + (tap % window) + pixel * stride) * CHANNELS

    return {
      blockDim: cores,
      reference: (inputs) => ({
        y: Float64Array.from({ length: y.length }, (_, at) => {
          const pixel = Math.floor(at / CHANNELS)
          const first = bandOf(Math.floor(pixel / outWidth)) + (at % CHANNELS)
          let total = 0
          for (let tap = 0; tap < taps; tap++) total += inputs.x[first + tapOf(tap, pixel % outWidth)]
          return total / taps
        }),
      }),
      vector(k) {
        const bands = k.TQue('VECIN', 2, 'fp16', window * width * CHANNELS)
        const sums = k.TQue('VECOUT', 2, 'fp16', outWidth * CHANNELS)
        const src1RepStride = (stride * REPEAT_BYTES) / BLOCK_BYTES

        for (const turn of k.range(Math.max(0, ceilDiv(images * outHeight - k.GetBlockIdx(), cores)))) {
          const row = turn * cores + k.GetBlockIdx()
          const loaded = bands.AllocTensor()
          k.DataCopy(loaded, x.at(bandOf(row)), window * width * CHANNELS)
          bands.EnQue(loaded)

          const band = bands.DeQue()
          const sum = sums.AllocTensor()
          k.Duplicate(sum, 0, outWidth * CHANNELS)
          for (let tap = 0; tap < taps; tap++) {
            for (let pixel = 0; pixel < outWidth; pixel += pixelsPerAdd) {
              const part = sum.at(pixel * CHANNELS)
              const repeat = Math.min(pixelsPerAdd, outWidth - pixel)
              k.Add(part, part, band.at(tapOf(tap, pixel)), { repeat, src1RepStride })
            }
          }
          bands.FreeTensor(band)
          k.Muls(sum, sum, 1 / taps, outWidth * CHANNELS)
          sums.EnQue(sum)

          k.DataCopy(y.at(row * outWidth * CHANNELS), sums.DeQue(), outWidth * CHANNELS)
          sums.FreeTensor(sum)
        }
      },
    }
  },
})
