import { InputError } from '../../errors'
import { Region } from '../../program/memory'
import type { Tensor } from '../../program/tensors'
import { wholeNumber } from '../ascend/core-base'

/** N, C, H and W: sizes, offsets or strides, in elements. */
export type Dim4 = readonly [number, number, number, number]

export const elementsOf = ([n, c, h, w]: Dim4): number => n * c * h * w
export const denseStrides = ([, c, h, w]: Dim4): Dim4 => [c * h * w, h * w, w, 1]
export const offsetOf = (index: Dim4, strides: Dim4): number =>
  index[0] * strides[0] + index[1] * strides[1] + index[2] * strides[2] + index[3] * strides[3]

export function dim4(values: readonly number[], what: string, min = 1): Dim4 {
  if (values?.length !== 4) throw new InputError(`${what} needs four numbers: N, C, H and W.`)
  for (const value of values) wholeNumber(value, `Each number of ${what.toLowerCase()}`, min)
  return values as Dim4
}

/** The place of the `element`-th element, with W running fastest. */
export function indexOf(element: number, [, c, h, w]: Dim4): Dim4 {
  const row = Math.floor(element / w)
  return [Math.floor(row / h / c), Math.floor(row / h) % c, row % h, element % w]
}

export function requireShape(name: string, given: Dim4, expected: Dim4): void {
  if (given.some((size, axis) => size !== expected[axis]))
    throw new InputError(`${name} needs the shape (${expected}), not (${given}).`)
}

/** The bytes of a strided tensor. A region has two strides, so a third one is taken as the whole span of its rows. */
export function stridedRegion(base: Tensor, shape: Dim4, strides: Dim4): Region {
  const axes = [{ size: 1, stride: 1 }]
  for (let axis = 3; axis >= 0; axis--) {
    const inner = axes.at(-1)!
    if (strides[axis] === inner.size * inner.stride) inner.size *= shape[axis]
    else if (shape[axis] > 1) axes.push({ size: shape[axis], stride: strides[axis] })
  }
  while (axes.length > 3) {
    const [{ size, stride }] = axes.splice(1, 1)
    axes[0].size += (size - 1) * stride
  }
  const [cols, rows, planes] = axes
  return base.region(cols.size, rows?.size, rows?.stride ?? cols.size, planes?.size, planes?.stride)
}

/** What a copy pays for: where a region spans more than its data, the data alone in rows of `rowBytes`. */
export const travelling = (region: Region, bytes: number, rowBytes = bytes): Region =>
  region.bytes === bytes ? region : new Region(region.space, region.address, rowBytes, bytes / rowBytes)
