import { ceilDiv, cubeCores, defineKernel, FRACTAL, int } from 'pipescope/ascend'

/** Few enough that the cores' own pipes are the limit, not the memory that they share. */
const DEFAULT_CORES = 4
const FILTER = 3
const PAD = 1
const C0 = FRACTAL
/** The columns of the unfolded image that one plane of 16 channels gives. */
const PLANE_DEPTH = FILTER * FILTER * C0

export default defineKernel({
  description:
    'y = ReLU(conv(x, w) + skip): a 3x3 Conv2D on small maps, with its residual. After the component-roofline study (ASPLOS 2025).',
  chips: ['ascend-910a', 'ascend-310p3', 'ascend-310'],
  variants: {
    baseline:
      'Loads the filters for every image, and builds the result in the buffer that the residual is loaded into.',
    'mrt-rsd': 'Loads the filters once, and gives the result a buffer of its own.',
  },
  defaultVariant: 'mrt-rsd',
  params: {
    images: int(256),
    side: int(7, { max: 10, description: 'Height and width' }),
    channels: int(64, { multipleOf: C0, description: 'Channels of x' }),
    filters: int(96, { multipleOf: C0, description: 'Channels of y' }),
    cores: int(({ chip }) => Math.min(DEFAULT_CORES, cubeCores(chip)), { tune: [1, 2, 4, 8, 16, 32] }),
  },
  checkParams: { images: 7, side: 5, channels: 32, filters: 48, cores: 2 },

  build({ variant, params: { images, side, channels, filters, cores }, gm }) {
    const isTuned = variant === 'mrt-rsd'
    const [pixels, planes] = [side * side, channels / C0]
    const [inImage, outImage] = [pixels * channels, pixels * filters]
    // x is [images, planes, side, side, 16], w is [planes, 3, 3, 16, filters], and y is [images, side, side, filters].
    const x = gm.input('x', 'fp16', images * inImage)
    const w = gm.input('w', 'fp16', planes * PLANE_DEPTH * filters)
    const skip = gm.input('skip', 'fp16', images * outImage)
    const y = gm.output('y', 'fp16', images * outImage, { tolerance: { relative: 4e-3, absolute: 4e-3 } })
    const map = { height: side, width: side, outWidth: side, padTop: PAD, padLeft: PAD }
    const unfolding = { ...map, filterHeight: FILTER, filterWidth: FILTER, rows: pixels, cols: PLANE_DEPTH }

    return {
      blockDim: cores,
      reference: (inputs) => ({
        y: inputs.skip.map((residual, at) => {
          const [image, pixel] = [Math.floor(at / outImage), Math.floor(at / filters) % pixels]
          let total = residual
          for (let depth = 0; depth < planes * PLANE_DEPTH; depth++) {
            const [plane, tap] = [Math.floor(depth / PLANE_DEPTH), Math.floor((depth % PLANE_DEPTH) / C0)]
            const row = Math.floor(pixel / side) + Math.floor(tap / FILTER) - PAD
            const col = (pixel % side) + (tap % FILTER) - PAD
            if (Math.min(row, col) < 0 || Math.max(row, col) >= side) continue
            const value = inputs.x[image * inImage + (plane * pixels + row * side + col) * C0 + (depth % C0)]
            total += value * inputs.w[depth * filters + (at % filters)]
          }
          return Math.max(0, total)
        }),
      }),
      cube(k) {
        const weights = k.TBuf('L1', 'fp16', w.length)
        const maps = k.TQue('A1', 2, 'fp16', inImage)
        const aTiles = k.TQue('A2', 2, 'fp16', pixels * PLANE_DEPTH)
        const bTiles = k.TQue('B2', 2, 'fp16', PLANE_DEPTH * filters)
        const sums = k.TQue('CO1', 2, 'fp32', outImage)
        const convolved = k.TBuf('UB', 'fp16', outImage)
        const residual = k.TBuf('UB', 'fp16', outImage)
        const result = isTuned ? k.TBuf('UB', 'fp16', outImage) : residual
        const residualFree = isTuned ? 'V_MTE2' : 'MTE3_MTE2'

        // The flag of an image covers the filters that were loaded before it.
        if (isTuned) k.DataCopy(weights, w, w.length)
        k.SetFlag(isTuned ? 'MTE3_V' : 'MTE1_MTE2')
        k.SetFlag(residualFree)
        for (const turn of k.range(Math.max(0, ceilDiv(images - k.GetBlockIdx(), cores)))) {
          const image = turn * cores + k.GetBlockIdx()
          if (!isTuned) {
            k.WaitFlag('MTE1_MTE2')
            k.DataCopy(weights, w, w.length)
          }
          const loaded = maps.AllocTensor()
          k.DataCopy(loaded, x.at(image * inImage), inImage)
          maps.EnQue(loaded)
          k.WaitFlag(residualFree)
          k.DataCopy(residual, skip.at(image * outImage), outImage)
          k.SetFlag('MTE2_V')

          maps.DeQue()
          const sum = sums.AllocTensor()
          for (let from = 0; from < planes * PLANE_DEPTH; from += PLANE_DEPTH) {
            const aTile = aTiles.AllocTensor()
            k.Load3D(aTile, loaded, { ...unfolding, firstCol: from })
            aTiles.EnQue(aTile)
            const bTile = bTiles.AllocTensor()
            k.LoadData(bTile, weights.at(from * filters), { rows: PLANE_DEPTH, cols: filters })
            bTiles.EnQue(bTile)
            k.Mmad(sum, aTiles.DeQue(), bTiles.DeQue(), {
              m: pixels,
              n: filters,
              k: PLANE_DEPTH,
              accumulate: from > 0,
            })
            aTiles.FreeTensor(aTile)
            bTiles.FreeTensor(bTile)
          }
          maps.FreeTensor(loaded)
          if (!isTuned) k.SetFlag('MTE1_MTE2')

          sums.EnQue(sum)
          k.Fixpipe(convolved, sums.DeQue(), { m: pixels, n: filters })
          sums.FreeTensor(sum)
          k.WaitFlag('MTE2_V')
          if (isTuned) k.WaitFlag('MTE3_V')
          k.AddRelu(result, convolved, residual, outImage)
          if (isTuned) k.SetFlag(residualFree)
          k.SetFlag('V_MTE3')

          k.WaitFlag('V_MTE3')
          k.DataCopy(y.at(image * outImage), result, outImage)
          k.SetFlag(isTuned ? 'MTE3_V' : residualFree)
        }
        k.WaitFlag(isTuned ? 'MTE3_V' : 'MTE1_MTE2')
        k.WaitFlag(residualFree)
      },
    }
  },
})
