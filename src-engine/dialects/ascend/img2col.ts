import { wholeNumber } from './core-base'

/**
 * The source is one image as [C1][height][width][C0], where C0 channels make 32 bytes. Its img2col matrix has a row
 * for each output pixel, and its columns run over (C1, filter row, filter column, C0).
 */
export interface Load3DShape {
  height: number
  width: number
  filterHeight: number
  filterWidth: number
  /** Output pixels in one row of the output. */
  outWidth: number
  stride?: number
  /** Where it differs from `stride`. */
  verticalStride?: number
  padTop?: number
  padLeft?: number
  /** The tile of the matrix: `rows` pixels from `firstRow`, and `cols` columns from `firstCol`. */
  firstRow?: number
  rows: number
  firstCol?: number
  cols: number
  /** Writes the tile as `cols` rows of `rows` elements. */
  transpose?: boolean
}

/** Where each element of a tile of the img2col matrix lies in its feature map. */
export class Img2col {
  /** The planes of the map that the tile reads. */
  readonly firstElement: number
  readonly elements: number

  constructor(
    private readonly shape: Load3DShape,
    private readonly c0: number,
  ) {
    const plane = wholeNumber(shape.height, 'height', 1) * wholeNumber(shape.width, 'width', 1) * c0
    const colsPerPlane =
      wholeNumber(shape.filterHeight, 'filterHeight', 1) *
      wholeNumber(shape.filterWidth, 'filterWidth', 1) *
      c0
    wholeNumber(shape.outWidth, 'outWidth', 1)
    wholeNumber(shape.stride ?? 1, 'stride', 1)
    wholeNumber(shape.verticalStride ?? 1, 'verticalStride', 1)
    wholeNumber(shape.padTop ?? 0, 'padTop')
    wholeNumber(shape.padLeft ?? 0, 'padLeft')
    wholeNumber(shape.firstRow ?? 0, 'firstRow')
    wholeNumber(shape.rows, 'The number of rows', 1)
    const firstCol = wholeNumber(shape.firstCol ?? 0, 'firstCol')
    const endCol = firstCol + wholeNumber(shape.cols, 'The number of columns', 1)
    this.firstElement = Math.floor(firstCol / colsPerPlane) * plane
    this.elements = Math.ceil(endCol / colsPerPlane) * plane - this.firstElement
  }

  /** Undefined in the padding. */
  sourceOf(row: number, col: number): number | undefined {
    const { c0, shape } = this
    const { height, width, filterHeight, filterWidth, outWidth, stride = 1, padTop = 0, padLeft = 0 } = shape
    const pixel = (shape.firstRow ?? 0) + row
    const column = (shape.firstCol ?? 0) + col
    const tap = Math.floor(column / c0)
    const y =
      Math.floor(pixel / outWidth) * (shape.verticalStride ?? stride) +
      (Math.floor(tap / filterWidth) % filterHeight) -
      padTop
    const x = (pixel % outWidth) * stride + (tap % filterWidth) - padLeft
    if (y < 0 || y >= height || x < 0 || x >= width) return undefined
    return ((Math.floor(tap / (filterHeight * filterWidth)) * height + y) * width + x) * c0 + (column % c0)
  }
}
