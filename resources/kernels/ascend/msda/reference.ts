import { CHANNELS, POINTS, type HeadMap, type Problem } from './problem'

type Inputs = Record<string, Float64Array>

/** Small beside the distance of any sample from a pixel centre. */
const STEP = 1e-6

/** Where a channel's pixels start in `value`, which is [map, channel, pixel]. */
export const channelStart = ({ firstPixel, side }: HeadMap, channel: number): number =>
  firstPixel * CHANNELS + channel * side * side

/** Bilinear grid sampling with zero padding and align_corners false. */
function gridSample(value: Float64Array, start: number, side: number, u: number, v: number): number {
  const [x, y] = [u * side - 0.5, v * side - 0.5]
  let total = 0
  for (let row = Math.floor(y); row <= Math.floor(y) + 1; row++) {
    for (let col = Math.floor(x); col <= Math.floor(x) + 1; col++) {
      if (row < 0 || row >= side || col < 0 || col >= side) continue
      total += value[start + row * side + col] * (1 - Math.abs(x - col)) * (1 - Math.abs(y - row))
    }
  }
  return total
}

/** The output, as [head, channel, query]. */
export function attention(
  { maps, samples, shape }: Problem,
  { value, locations, weights }: Inputs,
): Float64Array {
  const output = new Float64Array(shape.heads * CHANNELS * shape.queries)
  for (const map of maps) {
    for (let sample = 0; sample < samples; sample++) {
      const [u, v] = [0, 1].map((axis) => locations[(2 * map.index + axis) * samples + sample])
      for (let channel = 0; channel < CHANNELS; channel++) {
        output[(map.head * CHANNELS + channel) * shape.queries + Math.floor(sample / POINTS)] +=
          weights[map.index * samples + sample] *
          gridSample(value, channelStart(map, channel), map.side, u, v)
      }
    }
  }
  return output
}

/** Where in `value` an element of the training pass's `sampled` comes from. Each plane holds `width` corners of every sample. */
export function sourceOfSampled(problem: Problem, width: number, at: number): number {
  const { maps, samples } = problem
  const plane = Math.floor(at / (width * samples)) % (4 / width)
  const corner = plane * width + (at % width)
  const channelOfMaps = Math.floor(at / (4 * samples))
  const map = maps[Math.floor(channelOfMaps / CHANNELS)]
  const pixel = problem.pixelOf(map, Math.floor(at / width) % samples)
  return channelStart(map, channelOfMaps % CHANNELS) + pixel + (corner >> 1) * map.side + (corner & 1)
}

function centralDifference(loss: () => number, values: Float64Array, at: number): number {
  const before = values[at]
  values[at] = before + STEP
  const above = loss()
  values[at] = before - STEP
  const below = loss()
  values[at] = before
  return (above - below) / (2 * STEP)
}

/** The gradients of the sum of output x gradOutput, by finite differences of each sample's term of that sum. */
export function gradients(problem: Problem, { value, locations, weights, gradOutput }: Inputs): Inputs {
  const { maps, samples, shape } = problem
  const gradLocations = new Float64Array(locations.length)
  const gradWeights = new Float64Array(weights.length)
  const gradValue = new Float64Array(value.length)
  for (const map of maps) {
    const { side } = map
    for (let sample = 0; sample < samples; sample++) {
      const weightAt = map.index * samples + sample
      const [xAt, yAt] = [0, 1].map((axis) => (2 * map.index + axis) * samples + sample)
      const gradAt = (Math.floor(sample / POINTS) * shape.heads + map.head) * CHANNELS
      const [x, y] = [xAt, yAt].map((at) => Math.floor(locations[at] * side))
      for (let channel = 0; channel < CHANNELS; channel++) {
        const start = channelStart(map, channel)
        const term = (): number =>
          gradOutput[gradAt + channel] *
          weights[weightAt] *
          gridSample(value, start, side, locations[xAt], locations[yAt])
        gradWeights[weightAt] += centralDifference(term, weights, weightAt)
        for (const at of [xAt, yAt]) gradLocations[at] += centralDifference(term, locations, at)
        for (let row = Math.max(0, y - 1); row <= Math.min(side - 1, y + 1); row++) {
          for (let col = Math.max(0, x - 1); col <= Math.min(side - 1, x + 1); col++) {
            const pixel = row * side + col
            gradValue[(map.firstPixel + pixel) * CHANNELS + channel] += centralDifference(
              term,
              value,
              start + pixel,
            )
          }
        }
      }
    }
  }
  return { gradLocations, gradWeights, gradValue }
}
