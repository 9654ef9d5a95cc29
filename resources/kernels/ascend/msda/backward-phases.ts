import { FRACTAL, type Core, type Tensor } from 'pipescope/ascend'
import { Corners, handOver, zeroed, type SampleTensors } from './corners'
import { CHANNELS, POINTS, type HeadMap, type Problem } from './problem'

export interface Backward extends SampleTensors {
  problem: Problem
  /** As the tuned forward pass stores it: [map, channel, row, sample, 2]. */
  sampled: Tensor
  /** [query, head, channel] */
  gradOutput: Tensor
  /** Byte offsets that part the left pixels of a row of pairs from the right ones. */
  separation: Tensor
  gradLocations: Tensor
  gradWeights: Tensor
  /** [map, pixel, channel] */
  gradValue: Tensor
}

export interface Step {
  map: HeadMap
  /** Samples. */
  from: number
  count: number
}

export const STEP_QUERIES = 32
export const STEP_SAMPLES = STEP_QUERIES * POINTS
/** One channel of one row of corners. */
const PAIRS = 2 * STEP_SAMPLES
const FP32_PER_BLOCK = 8
const CHANNEL_BLOCKS = CHANNELS / FP32_PER_BLOCK
const OUTSIDE = -1
/** The loop's counter, and the test for a sample outside. Each copy then needs its two addresses. */
const SCALAR_OPERATIONS = { perSample: 3, perCopy: 4 }

/** The two phases of a step, which may run in either order. They share their large buffers, so they cannot overlap. */
export class BackwardPhases {
  readonly scratch: Tensor
  private readonly corners: Corners
  private readonly grad: Tensor
  private readonly gradWide: Tensor
  private readonly separation: Tensor
  /** Eight small buffers, each with room for both axes. */
  private readonly planes: Tensor[]

  constructor(
    private readonly k: Core,
    private readonly backward: Backward,
  ) {
    this.scratch = zeroed(k, 'fp32', 3 * CHANNELS * PAIRS)
    this.corners = new Corners(k, backward, backward.problem.samples, STEP_SAMPLES)
    this.grad = zeroed(k, 'fp16', 2 * STEP_QUERIES * CHANNELS)
    this.gradWide = k.TBuf('UB', 'fp32', STEP_QUERIES * CHANNELS)
    this.planes = Array.from({ length: 8 }, () => k.TBuf('UB', 'fp32', PAIRS))
    this.separation = k.TBuf('UB', 'int32', PAIRS)
    k.DataCopy(this.separation, backward.separation, PAIRS)
  }

  prepare({ map, from, count }: Step): void {
    const { problem, gradOutput } = this.backward
    const srcStride = problem.shape.heads * CHANNELS
    const source = gradOutput.at((from / POINTS) * srcStride + map.head * CHANNELS)
    this.k.DataCopy(this.grad, source, { rows: count / POINTS, cols: CHANNELS, srcStride })
    this.corners.compute(map, from, count)
    this.k.PipeBarrier('ALL')
  }

  /** The element-wise phase: the gradients of locations and attention weights. */
  sampleGradients(step: Step): void {
    const { k, corners } = this
    const { problem, gradLocations, gradWeights } = this.backward
    const { map, from, count } = step
    const [top, bottom, slope0, slope1, alongX, byLocation, byWeight] = this.planes
    const blend = (dst: Tensor, xWeights: Tensor[], yWeights: Tensor[]): void => {
      for (const [row, dots] of [top, bottom].entries()) {
        k.Mul(alongX, dots, xWeights[0], STEP_SAMPLES)
        k.MulAddDst(alongX, dots.at(STEP_SAMPLES), xWeights[1], STEP_SAMPLES)
        k[row === 0 ? 'Mul' : 'MulAddDst'](dst, alongX, yWeights[row].at(STEP_SAMPLES), STEP_SAMPLES)
      }
    }
    this.dotProducts(step, [top, bottom])
    corners.slopes([slope0, slope1])
    blend(byWeight, corners.axisWeights, corners.axisWeights)
    blend(byLocation, [slope0, slope1], corners.axisWeights)
    blend(byLocation.at(STEP_SAMPLES), corners.axisWeights, [slope0, slope1])
    for (const axis of [byLocation, byLocation.at(STEP_SAMPLES)])
      k.Mul(axis, axis, corners.attention, STEP_SAMPLES)
    k.Muls(byLocation, byLocation, map.side, PAIRS)
    handOver(k, 'V_MTE3')
    const { samples } = problem
    const shape = { rows: 2, cols: count, srcStride: STEP_SAMPLES, dstStride: samples }
    k.DataCopyPad(gradLocations.at(2 * map.index * samples + from), byLocation, shape)
    k.DataCopyPad(gradWeights.at(map.index * samples + from), byWeight, count)
    k.PipeBarrier('ALL')
  }

  /** The scatter phase: atomic adds of `width` neighbouring pixels at a time. */
  valueGradient({ map, from, count }: Step, width: number): void {
    const { k, scratch } = this
    const { problem, gradValue } = this.backward
    const pixels = this.pixelsToScatter()
    this.contributions()
    handOver(k, 'V_S')
    handOver(k, 'V_MTE3')
    for (let sample = 0; sample < count; sample++) {
      const known = problem.isInside(from + sample) ? problem.pixelOf(map, from + sample) : OUTSIDE
      const pixel = k.GetKnownValue(pixels, sample, known)
      const copies = pixel === OUTSIDE ? 0 : 4 / width
      k.ScalarWork(SCALAR_OPERATIONS.perSample + copies * SCALAR_OPERATIONS.perCopy)
      for (let corner = 0; corner < copies * width; corner += width) {
        const target = gradValue.at(
          (map.firstPixel + pixel + (corner >> 1) * map.side + (corner & 1)) * CHANNELS,
        )
        k.DataCopy(target, scratch.at((4 * sample + corner) * CHANNELS), width * CHANNELS, { atomic: 'add' })
      }
    }
    k.PipeBarrier('ALL')
  }

  /** For each corner of each sample, the sum over channels of its value times the output's gradient. */
  private dotProducts({ map, from, count }: Step, rows: Tensor[]): void {
    const { k, scratch, grad, gradWide } = this
    const { problem, sampled } = this.backward
    const all = CHANNELS * PAIRS
    const pairs = this.planes[7]
    const [spread, products, values] = [scratch, scratch.at(all), scratch.at(2 * all).as('fp16')]
    for (const row of [0, 1]) {
      const source = sampled.at(((map.index * CHANNELS * 2 + row) * problem.samples + from) * 2)
      const shape = { rows: CHANNELS, cols: 2 * count, srcStride: 4 * problem.samples, dstStride: PAIRS }
      k.DataCopyPad(values.at(row * all), source, shape)
    }
    const byChannel = grad.at(STEP_QUERIES * CHANNELS)
    for (let channel = 0; channel < CHANNELS; channel += FRACTAL)
      k.Transpose(byChannel.at(channel * STEP_QUERIES), grad.at(channel), {
        rows: STEP_QUERIES,
        srcStride: CHANNELS,
      })
    k.Cast(gradWide, byChannel, CHANNELS * STEP_QUERIES)
    // A query's four pairs fill one block.
    k.Brcb(spread, gradWide, CHANNELS * STEP_QUERIES)
    handOver(k, 'MTE2_V')
    for (const [row, dots] of rows.entries()) {
      k.Cast(products, values.at(row * all), all)
      k.Mul(products, products, spread, all)
      for (let half = all / 2; half >= PAIRS; half /= 2)
        k.Add(half === PAIRS ? pairs : products, products, products.at(half), half)
      k.Gather(dots, pairs, this.separation, PAIRS)
    }
  }

  /** Each sample's top left pixel, or OUTSIDE if it touches none. */
  private pixelsToScatter(): Tensor {
    const { k, corners } = this
    const [reach, mask, pixels] = this.planes
    k.Add(reach, corners.axisWeights[0], corners.axisWeights[1], PAIRS)
    k.Mul(reach, reach, reach.at(STEP_SAMPLES), STEP_SAMPLES)
    k.Compare(mask.as('uint8'), reach, 0, 'gt', STEP_SAMPLES)
    k.Select(reach, mask.as('uint8'), corners.pixel, OUTSIDE, STEP_SAMPLES)
    k.Cast(pixels.as('int32'), reach, STEP_SAMPLES)
    return pixels.as('int32')
  }

  /** Fills the scratch buffer with what is to be added: [sample, corner, channel]. */
  private contributions(): void {
    const { k, scratch, gradWide } = this
    const weight = this.planes[3]
    const spread = scratch.at(4 * STEP_SAMPLES * CHANNELS)
    const perQuery = {
      mask: CHANNELS,
      repeat: STEP_QUERIES,
      dstRepStride: POINTS * 4 * CHANNEL_BLOCKS,
      src0RepStride: CHANNEL_BLOCKS,
      src1BlkStride: 0,
      src1RepStride: POINTS,
    }
    k.Cast(gradWide, this.grad, STEP_QUERIES * CHANNELS)
    for (let corner = 0; corner < 4; corner++) {
      this.corners.cornerWeight(weight, corner)
      k.Brcb(spread, weight, STEP_SAMPLES)
      for (let point = 0; point < POINTS; point++)
        k.Mul(
          scratch.at((4 * point + corner) * CHANNELS),
          gradWide,
          spread.at(point * FP32_PER_BLOCK),
          perQuery,
        )
    }
  }
}
