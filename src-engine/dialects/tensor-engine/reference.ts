import { isFloat, type Dtype } from '../../program/dtypes'
import { integerRange, roundTo } from '../../values/rounding'
import { FRACTAL } from '../ascend'
import {
  nodesUnder,
  sizeOf,
  stridesOf,
  type ConvWindow,
  type SegmentFold,
  type Shape,
  type TeTensor,
} from './graph'

const add = (a: number, b: number): number => a + b
const FOLDS: Record<SegmentFold, (a: number, b: number) => number> = {
  sum: add,
  mean: add,
  prod: (a, b) => a * b,
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
}

/** Integers wrap, as the vector unit's do. */
function stored(dtype: Dtype, value: number): number {
  if (isFloat(dtype)) return roundTo(dtype, value)
  const [low, high] = integerRange(dtype)
  const span = high - low + 1
  return (((Math.trunc(value) % span) - low + span) % span) + low
}

const tabulate = (shape: Shape, valueAt: (at: number) => number): Float64Array =>
  Float64Array.from({ length: sizeOf(shape) }, (_, at) => valueAt(at))

/** From an index into `shape` to one into `smaller`, whose lengths are the same or 1. */
function projection(shape: Shape, smaller: Shape): (at: number) => number {
  const [strides, smallerStrides] = [stridesOf(shape), stridesOf(smaller)]
  return (at) =>
    smaller.reduce(
      (index, length, axis) => index + (Math.floor(at / strides[axis]) % length) * smallerStrides[axis],
      0,
    )
}

/** From an index into NCHW to one into NC1HWC0. */
function blockedIndex([, channels, height, width]: Shape, at: number): number {
  const pixels = height * width
  const channel = Math.floor(at / pixels) % channels
  const block =
    Math.floor(at / (pixels * channels)) * Math.ceil(channels / FRACTAL) + Math.floor(channel / FRACTAL)
  return (block * pixels + (at % pixels)) * FRACTAL + (channel % FRACTAL)
}

function convolve(
  { shape, sources }: TeTensor,
  window: ConvWindow,
  [a, w, bias]: Float64Array[],
): Float64Array {
  const [, channels, height, width] = sources[0].shape
  const [filters, , filterHeight, filterWidth] = sources[1].shape
  const [, , outHeight, outWidth] = shape
  return tabulate(shape, (at) => {
    const plane = Math.floor(at / (outHeight * outWidth))
    const [image, filter] = [Math.floor(plane / filters), plane % filters]
    const top = (Math.floor(at / outWidth) % outHeight) * window.strideH - window.padH
    const left = (at % outWidth) * window.strideW - window.padW
    let total = bias?.[filter] ?? 0
    for (let channel = 0; channel < channels; channel++) {
      for (let y = Math.max(0, top); y < Math.min(height, top + filterHeight); y++) {
        for (let x = Math.max(0, left); x < Math.min(width, left + filterWidth); x++) {
          total +=
            a[((image * channels + channel) * height + y) * width + x] *
            w[((filter * channels + channel) * filterHeight + y - top) * filterWidth + x - left]
        }
      }
    }
    return total
  })
}

function valuesOf(
  node: TeTensor,
  values: Float64Array[],
  inputs: Record<string, Float64Array>,
): Float64Array {
  const { operation, shape, sources } = node
  const [first] = values
  switch (operation.kind) {
    case 'placeholder':
      return inputs[operation.name]
    case 'materialize':
      return first
    case 'elementwise':
      return tabulate(shape, (at) => operation.rule.compute(...values.map((source) => source[at])))
    case 'broadcast': {
      const sourceIndex = projection(shape, sources[0].shape)
      return tabulate(shape, (at) => first[sourceIndex(at)])
    }
    case 'reduce': {
      const kept = sources[0].shape.map((length, axis) => (operation.axes.includes(axis) ? 1 : length))
      const resultIndex = projection(sources[0].shape, kept)
      const results = new Array<number | undefined>(sizeOf(shape))
      first.forEach((value, at) => {
        const index = resultIndex(at)
        results[index] = results[index] === undefined ? value : FOLDS[operation.fold](results[index], value)
      })
      return Float64Array.from(results as number[])
    }
    case 'segment': {
      const { fold, members, initValue } = operation
      const cols = sizeOf(shape.slice(1))
      return tabulate(shape, (at) => {
        const terms = members[Math.floor(at / cols)].map((row) => first[row * cols + (at % cols)])
        return terms.length === 0
          ? initValue
          : terms.reduce(FOLDS[fold]) / (fold === 'mean' ? terms.length : 1)
      })
    }
    case 'concat': {
      const results = new Float64Array(sizeOf(shape))
      for (let outer = 0, at = 0; at < results.length; outer++) {
        for (const [part, source] of sources.entries()) {
          const length = sizeOf(source.shape.slice(operation.axis))
          results.set(values[part].subarray(outer * length, (outer + 1) * length), at)
          at += length
        }
      }
      return results
    }
    case 'four2five': {
      const results = new Float64Array(sizeOf(shape))
      first.forEach((value, at) => (results[blockedIndex(sources[0].shape, at)] = value))
      return results
    }
    case 'five2four':
      return tabulate(shape, (at) => first[blockedIndex(shape, at)])
    case 'conv':
      return convolve(node, operation.window, values)
  }
}

/** Works a graph out one whole tensor at a time, rounding each to its dtype. */
export function evaluate(outputs: TeTensor[], inputs: Record<string, Float64Array>): Float64Array[] {
  const results = new Map<TeTensor, Float64Array>()
  const resultOf = (node: TeTensor): Float64Array => results.get(node)!
  for (const node of nodesUnder(outputs)) {
    const exact = valuesOf(node, node.sources.map(resultOf), inputs)
    results.set(
      node,
      exact.map((value) => stored(node.dtype, value)),
    )
  }
  return outputs.map(resultOf)
}
