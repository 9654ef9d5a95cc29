import { alignUp, ceilDiv } from '../../../arithmetic'
import { InputError } from '../../../errors'
import { kernelRuntime } from '../../../program/kernel-runtime'
import { cubeCores, FRACTAL, isCoupled, memoryBytes, type Chip, type Tensor } from '../../ascend'
import { sizeOf, type ConvWindow, type TeTensor } from '../graph'
import { digitsOf, evenPiece, type Stage } from './stage'

const MAX_TILE_FILTERS = 128
const TILE_PIXELS = [256, 128, 64]
const STEP_K = 64
/** A longer panel would only delay the first multiplication. */
const MAX_PANEL_K = 512

export interface ConvTensors {
  dst: Tensor
  /** Both as NC1HWC0. */
  image: Tensor
  filters: Tensor
  /** The bias enters as one more step of the product: its column times a row of ones. */
  bias?: { values: Tensor; ones: Tensor }
}

export const BIAS_ONES = TILE_PIXELS[0]

/** For each image, result[filter, pixel] = filters x the transposed img2col matrix, which is NCHW as it stands. */
export function convStage(
  chip: Chip,
  node: TeTensor,
  window: ConvWindow,
  { dst, image, filters, bias }: ConvTensors,
): Stage {
  const [images, channels, height, width] = node.sources[0].shape
  const [filterCount, , filterHeight, filterWidth] = node.sources[1].shape
  const [, , outHeight, outWidth] = node.shape
  const pixels = outHeight * outWidth
  const groups = ceilDiv(channels, FRACTAL)
  const groupK = filterHeight * filterWidth * FRACTAL
  const tileFilters = alignUp(evenPiece(filterCount, MAX_TILE_FILTERS), FRACTAL)
  const countsFor = (tilePixels: number): number[] => [
    images,
    ceilDiv(pixels, tilePixels),
    ceilDiv(filterCount, tileFilters),
  ]
  const tilePixels =
    TILE_PIXELS.find((length) => sizeOf(countsFor(length)) >= cubeCores(chip)) ?? TILE_PIXELS.at(-1)!
  const counts = countsFor(tilePixels)

  const rowLength = width * FRACTAL
  const bandLength =
    Math.min(height, ceilDiv(tilePixels - 1, outWidth) * window.strideH + filterHeight) * rowLength
  const l1Elements = memoryBytes(chip, 'L1') / image.elementBytes - 2 * BIAS_ONES
  const fitting = Math.floor(l1Elements / (2 * (bandLength + tileFilters * groupK)))
  if (fitting < 1)
    throw new InputError(
      `conv: the input rows and the filters for one tile do not fit in the L1 of ${chip.id}.`,
    )
  const panelGroups = evenPiece(groups, Math.min(fitting, ceilDiv(MAX_PANEL_K, groupK)))

  return {
    unit: 'cube',
    items: sizeOf(counts),
    open(k) {
      const filterPanels = k.TQue('A1', 2, 'fp16', tileFilters * panelGroups * groupK)
      const bands = k.TQue('B1', 2, 'fp16', Math.max(BIAS_ONES, panelGroups * bandLength))
      const aTiles = k.TQue('A2', 2, 'fp16', tileFilters * STEP_K)
      const bTiles = k.TQue('B2', 2, 'fp16', STEP_K * tilePixels)
      const tileLength = tileFilters * tilePixels
      const cTiles = k.TQue('CO1', 8 * tileLength <= memoryBytes(chip, 'L0C') ? 2 : 1, 'fp32', tileLength)
      // A coupled core has no FixPipe: results leave through UB.
      const staging = isCoupled(chip) ? k.TQue('VECOUT', 1, dst.dtype, tileLength) : undefined

      function withPanels(load: (a: Tensor, b: Tensor) => void, use: (a: Tensor, b: Tensor) => void): void {
        const [a, b] = [filterPanels.AllocTensor(), bands.AllocTensor()]
        load(a, b)
        filterPanels.EnQue(a)
        bands.EnQue(b)
        use(filterPanels.DeQue(), bands.DeQue())
        filterPanels.FreeTensor(a)
        bands.FreeTensor(b)
      }

      return function* (item) {
        const [imageIndex, pixelTile, filterTile] = digitsOf(item, counts)
        const [filter, pixel] = [filterTile * tileFilters, pixelTile * tilePixels]
        const [m, n] = [Math.min(tileFilters, filterCount - filter), Math.min(tilePixels, pixels - pixel)]
        const top = Math.floor(pixel / outWidth) * window.strideH - window.padH
        const bottom = Math.floor((pixel + n - 1) / outWidth) * window.strideH - window.padH + filterHeight
        const firstRow = Math.max(0, top)
        const band = {
          height: Math.min(height, bottom) - firstRow,
          width,
          filterHeight,
          filterWidth,
          outWidth,
          stride: window.strideW,
          verticalStride: window.strideH,
          padTop: firstRow - top,
          padLeft: window.padW,
          firstRow: pixel % outWidth,
          rows: n,
          transpose: true,
        }
        const c = cTiles.AllocTensor()
        const multiply = (depth: number, accumulate: boolean, load: (a: Tensor, b: Tensor) => void): void => {
          const [a, b] = [aTiles.AllocTensor(), bTiles.AllocTensor()]
          load(a, b)
          aTiles.EnQue(a)
          bTiles.EnQue(b)
          k.Mmad(c, aTiles.DeQue(), bTiles.DeQue(), { m, n, k: depth, accumulate })
          aTiles.FreeTensor(a)
          bTiles.FreeTensor(b)
        }

        for (const panel of k.range(ceilDiv(groups, panelGroups))) {
          kernelRuntime.site = node.site
          const group = panel * panelGroups
          const groupCount = Math.min(panelGroups, groups - group)
          const depth = groupCount * groupK
          const load = (a: Tensor, b: Tensor): void => {
            k.DataCopy(a, filters.at((filter * groups + group) * groupK), {
              rows: m,
              cols: depth,
              srcStride: groups * groupK,
            })
            const source = image.at(((imageIndex * groups + group) * height + firstRow) * rowLength)
            k.DataCopy(b, source, {
              rows: groupCount,
              cols: band.height * rowLength,
              srcStride: height * rowLength,
            })
          }
          withPanels(load, (filterPanel, bandPanel) => {
            for (let at = 0; at < depth; at += STEP_K) {
              const cols = Math.min(STEP_K, depth - at)
              multiply(cols, panel + at > 0, (a, b) => {
                k.LoadData(a, filterPanel.at(at), { rows: m, cols, srcStride: depth })
                k.Load3D(b, bandPanel, { ...band, firstCol: at, cols })
              })
            }
          })
          yield
        }

        kernelRuntime.site = node.site
        if (bias) {
          const load = (a: Tensor, b: Tensor): void => {
            k.DataCopyPad(a, bias.values.at(filter), m)
            k.DataCopyPad(b, bias.ones, n)
          }
          withPanels(load, (values, ones) =>
            multiply(1, true, (a, b) => {
              k.LoadData(a, values, { rows: m, cols: 1, transpose: true })
              k.LoadData(b, ones, { rows: 1, cols: n })
            }),
          )
        }
        cTiles.EnQue(c)
        const target = dst.at((imageIndex * filterCount + filter) * pixels + pixel)
        const staged = staging?.AllocTensor()
        k.Fixpipe(staged ?? target, cTiles.DeQue(), { m, n, dstStride: staged ? undefined : pixels })
        cTiles.FreeTensor(c)
        if (!staging || !staged) return
        staging.EnQue(staged)
        k.DataCopyPad(target, staging.DeQue(), { rows: m, cols: n, dstStride: pixels })
        staging.FreeTensor(staged)
      }
    },
  }
}
