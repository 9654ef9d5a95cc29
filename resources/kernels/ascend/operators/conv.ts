import {
  alignUp,
  BLOCK_BYTES,
  ceilDiv,
  choice,
  clamp,
  cubeCores,
  defineKernel,
  DTYPE_BYTES,
  FRACTAL,
  int,
  memoryBytes,
  requires,
  toggle,
} from 'pipescope/ascend'
import type { Core, Tensor } from 'pipescope/ascend'
import { bestTile, CubePipeline, type Feed } from './shared/cube-pipeline'
import { FLOAT_TYPES, setUp, tileAt, turnsOf } from './shared/library'

/** The depth of a panel, where the filter's size allows a choice. */
const PANEL_BYTES = 1024

type Window = Omit<Parameters<Core['Load3D']>[2], 'rows' | 'cols'> & { firstRow: number }

export default defineKernel({
  description:
    "A library's convolution, as a product with the img2col matrix of x[batch, C1, height, width, C0].",
  variants: {
    forward: 'y[pixel, filter]. The gradient of the input is this too, with x and y exchanged.',
    'filter-gradient': 'w[tap, filter] from x and the gradient of y, summed over all pixels.',
  },
  params: {
    batch: int(32),
    channels: int(64),
    height: int(56),
    width: int(56),
    filters: int(64),
    filterHeight: int(3),
    filterWidth: int(3),
    stride: int(1),
    outHeight: int(({ params }) => ceilDiv(Number(params.height), Number(params.stride))),
    outWidth: int(({ params }) => ceilDiv(Number(params.width), Number(params.stride))),
    dtype: choice(FLOAT_TYPES),
    hf32: toggle(false),
    wideResult: toggle(false, { description: 'The forward result stays in FP32' }),
  },

  build({ chip, variant, params, gm }) {
    const { batch, height, width, filterHeight, filterWidth, stride, outHeight, outWidth, dtype, hf32 } =
      params
    const size = DTYPE_BYTES[dtype]
    const c0 = BLOCK_BYTES / size
    const [planes, filters] = [ceilDiv(params.channels, c0), alignUp(params.filters, FRACTAL)]
    const [pixels, tapsPerPlane] = [outHeight * outWidth, filterHeight * filterWidth * c0]
    const taps = planes * tapsPerPlane
    const padTop = Math.max(0, ceilDiv((outHeight - 1) * stride + filterHeight - height, 2))
    const padLeft = Math.max(0, ceilDiv((outWidth - 1) * stride + filterWidth - width, 2))
    const x = gm.input('x', dtype, batch * planes * height * width * c0)
    const cores = cubeCores(chip)
    const panelRoom = memoryBytes(chip, 'L1') / 2 / size

    /** The elements of one plane under so many output pixels in a row. */
    const windowLength = (count: number): number =>
      Math.min(height, ceilDiv(count - 1, outWidth) * stride + filterHeight) * width * c0

    /** Fetches the lines of some planes that lie under a run of pixels, and says how Load3D is to read them. */
    function fetchWindow(
      k: Core,
      panel: Tensor,
      image: number,
      plane: number,
      count: number,
      pixel: number,
      run: number,
    ): Window {
      const outRow = Math.floor(pixel / outWidth)
      const top = Math.min(height - 1, Math.max(0, outRow * stride - padTop))
      const bottom = clamp(
        Math.floor((pixel + run - 1) / outWidth) * stride + filterHeight - padTop,
        top + 1,
        height,
      )
      const from = x.at(((image * planes + plane) * height + top) * width * c0)
      k.DataCopy(panel, from, {
        rows: count,
        cols: (bottom - top) * width * c0,
        srcStride: height * width * c0,
      })
      const shape = { height: bottom - top, width, filterHeight, filterWidth, outWidth, stride, padLeft }
      return { ...shape, padTop: Math.max(0, padTop - outRow * stride), firstRow: pixel % outWidth }
    }

    if (variant === 'forward') {
      const w = gm.input('w', dtype, taps * filters)
      const y = gm.output('y', params.wideResult ? 'fp32' : dtype, batch * pixels * filters)
      // A batch that can fill the chip is dealt out as whole images.
      const imagesPerCore = batch >= cores ? ceilDiv(batch, cores) : 0
      let [tileM, tileN] = imagesPerCore
        ? bestTile(1, 1, pixels, filters)
        : bestTile(cores, batch, pixels, filters)
      const planeLength = (): number => windowLength(tileM) + tapsPerPlane * tileN
      while (planeLength() > 2 * panelRoom && tileM + tileN > 2 * FRACTAL) {
        if (tileM > tileN) tileM -= FRACTAL
        else tileN -= FRACTAL
      }
      requires(planeLength() <= 2 * panelRoom, 'The lines under one tile of this image do not fit in L1.')
      const fitting = Math.floor(panelRoom / planeLength())
      const perPanel = Math.min(planes, fitting || 1, ceilDiv(PANEL_BYTES / size, tapsPerPlane))
      const [down, across] = [ceilDiv(pixels, tileM), ceilDiv(filters, tileN)]
      const tiles = batch * down * across
      const tiling = {
        dtype,
        resultType: y.dtype,
        tileM,
        tileN,
        hf32,
        panelK: perPanel * tapsPerPlane,
        panelBuffers: fitting ? 2 : 1,
      }
      return {
        blockDim: imagesPerCore ? ceilDiv(batch, imagesPerCore) : Math.min(cores, tiles),
        cube(k) {
          setUp(k, chip, 'cube')
          const pipeline = new CubePipeline(k, chip, {
            ...tiling,
            aPanelLength: perPanel * windowLength(tileM),
          })
          for (const turn of k.range(turnsOf(k, tiles))) {
            const tile = tileAt(k, turn)
            const image = Math.floor(tile / (down * across))
            const [pixel, filter] = [(Math.floor(tile / across) % down) * tileM, (tile % across) * tileN]
            const [m, n] = [Math.min(tileM, pixels - pixel), Math.min(tileN, filters - filter)]
            let window: Window
            const a: Feed = {
              fetch(panel, from, length) {
                window = fetchWindow(k, panel, image, from / tapsPerPlane, length / tapsPerPlane, pixel, m)
              },
              load: (tile, panel, at, length) =>
                k.Load3D(tile, panel, { ...window, rows: m, firstCol: at, cols: length }),
            }
            const b = pipeline.matrix('b', {
              tensor: w.at(filter),
              stride: filters,
              size: n,
              isKInner: false,
              isFractal: true,
            })
            pipeline.multiply({
              m,
              n,
              depth: taps,
              a,
              b,
              out: y.at((image * pixels + pixel) * filters + filter),
              outStride: filters,
            })
          }
        },
      }
    }

    const dy = gm.input('y', dtype, batch * pixels * filters)
    const dw = gm.output('w', 'fp32', filters * taps, { fill: () => 0 })
    const [tileM, tileN] = bestTile(1, 1, filters, taps)
    const [down, across] = [ceilDiv(filters, tileM), ceilDiv(taps, tileN)]
    const planesPerTile = Math.min(planes, ceilDiv(tileN - 1, tapsPerPlane) + 1)
    const panelLength = (run: number): number => run * tileM + planesPerTile * windowLength(run)
    let panelK = Math.min(alignUp(pixels, FRACTAL), PANEL_BYTES / 4)
    while (panelK > FRACTAL && panelLength(panelK) > panelRoom) panelK -= FRACTAL
    const panelsPerImage = ceilDiv(pixels, panelK)
    // The images are split among cores too, so that the tiles come to whole rounds.
    const roundsFor = (parts: number): number =>
      ceilDiv(down * across * parts, cores) * (ceilDiv(batch, parts) * panelsPerImage + 1)
    const parts = Array.from({ length: Math.min(batch, cores) }, (_, at) => at + 1).reduce((best, next) =>
      roundsFor(next) < roundsFor(best) ? next : best,
    )
    const imagesPerPart = ceilDiv(batch, parts)
    const jobs = down * across * ceilDiv(batch, imagesPerPart)
    const tiling = { dtype, resultType: dw.dtype, tileM, tileN, hf32, panelK }
    return {
      blockDim: Math.min(cores, jobs),
      cube(k) {
        setUp(k, chip, 'cube')
        const pipeline = new CubePipeline(k, chip, {
          ...tiling,
          bPanelLength: planesPerTile * windowLength(panelK),
        })
        for (const turn of k.range(turnsOf(k, jobs))) {
          const job = tileAt(k, turn)
          const firstImage = Math.floor(job / (down * across)) * imagesPerPart
          const [filter, tap] = [(Math.floor(job / across) % down) * tileM, (job % across) * tileN]
          const [m, n] = [Math.min(tileM, filters - filter), Math.min(tileN, taps - tap)]
          const plane = Math.floor(tap / tapsPerPlane)
          let window: Window
          const gradient = (image: number): Feed =>
            pipeline.matrix('a', {
              tensor: dy.at(image * pixels * filters + filter),
              stride: filters,
              size: m,
              isKInner: false,
              isFractal: true,
            })
          const unfolded = (image: number): Feed => ({
            fetch(panel, from, length) {
              window = fetchWindow(
                k,
                panel,
                image,
                plane,
                ceilDiv(tap + n, tapsPerPlane) - plane,
                from,
                length,
              )
            },
            load: (tile, panel, at, length) =>
              k.Load3D(tile, panel, {
                ...window,
                firstRow: window.firstRow + at,
                rows: length,
                firstCol: tap % tapsPerPlane,
                cols: n,
              }),
          })
          pipeline.multiplySum(
            Math.min(imagesPerPart, batch - firstImage),
            (term) => [gradient(firstImage + term), unfolded(firstImage + term)],
            {
              m,
              n,
              depth: pixels,
              out: dw.at(filter * taps + tap),
              outStride: taps,
              atomic: 'add',
            },
          )
        }
      },
    }
  },
})
