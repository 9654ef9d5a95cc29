import type { Core, EventName, Tensor } from 'pipescope/ascend'
import type { HeadMap } from './problem'

export interface SampleTensors {
  locations: Tensor
  weights: Tensor
}

/** Holds the second pipe of `event` until the first has finished its work so far. */
export function handOver(k: Core, event: EventName): void {
  k.SetFlag(event)
  k.WaitFlag(event)
}

/** A buffer whose unused end may be computed on. */
export function zeroed(k: Core, dtype: 'fp16' | 'fp32', length: number): Tensor {
  const buffer = k.TBuf('UB', dtype, length)
  k.Duplicate(buffer, 0, length)
  return buffer
}

/**
 * The 2 x 2 pixels and the bilinear weights of `length` samples. At an edge the square is moved inside the map, and
 * a pixel's weight falls with its distance from the sample, so zero padding needs no masks.
 * Buffers for both axes hold all of x, then all of y.
 */
export class Corners {
  /** The top left pixel's index in its map. */
  readonly pixel: Tensor
  readonly attention: Tensor
  /** Of the first and of the second pixel along each axis. */
  readonly axisWeights: Tensor[]
  private readonly loaded: Tensor
  private readonly position: Tensor
  private readonly cell: Tensor
  private readonly first: Tensor

  constructor(
    private readonly k: Core,
    private readonly inputs: SampleTensors,
    private readonly samples: number,
    private readonly length: number,
  ) {
    const bothAxes = (): Tensor => k.TBuf('UB', 'fp32', 2 * length)
    this.loaded = zeroed(k, 'fp16', 3 * length)
    this.position = bothAxes()
    this.cell = bothAxes()
    this.first = bothAxes()
    this.axisWeights = [bothAxes(), bothAxes()]
    this.pixel = k.TBuf('UB', 'fp32', length)
    this.attention = k.TBuf('UB', 'fp32', length)
  }

  compute({ index, side }: HeadMap, from: number, count: number): void {
    const { k, inputs, samples, length, loaded, position, cell, first } = this
    const both = 2 * length
    const shape = { rows: 2, cols: count, srcStride: samples, dstStride: length }
    k.DataCopyPad(loaded, inputs.locations.at(2 * index * samples + from), shape)
    k.DataCopyPad(loaded.at(both), inputs.weights.at(index * samples + from), count)
    handOver(k, 'MTE2_V')
    k.Cast(this.attention, loaded.at(both), length)
    k.Cast(position, loaded, both)
    k.Muls(position, position, side, both)
    k.Adds(position, position, -0.5, both)
    k.Cast(cell, position, both, 'floor')
    k.Maxs(first, cell, 0, both)
    k.Mins(first, first, side - 2, both)
    k.Sub(position, position, first, both)
    this.tent(this.axisWeights[0], position, 0)
    this.tent(this.axisWeights[1], position, 1)
    k.Muls(this.pixel, first.at(length), side, length)
    k.Add(this.pixel, this.pixel, first, length)
  }

  /** A corner's part in the output. Corners count along x first. */
  cornerWeight(dst: Tensor, corner: number): void {
    const { k, length, axisWeights } = this
    k.Mul(dst, axisWeights[corner & 1], axisWeights[corner >> 1].at(length), length)
    k.Mul(dst, dst, this.attention, length)
  }

  /** The derivatives of `axisWeights` by position, in pixels. */
  slopes([ofFirst, ofSecond]: Tensor[]): void {
    const { k, cell, position: between } = this
    const both = 2 * this.length
    k.Sub(cell, cell, this.first, both)
    this.tent(ofFirst, cell, -1)
    this.tent(between, cell, 0)
    this.tent(ofSecond, cell, 1)
    k.Sub(ofFirst, ofFirst, between, both)
    k.Sub(ofSecond, between, ofSecond, both)
  }

  /** max(0, 1 - |src - centre|) */
  private tent(dst: Tensor, src: Tensor, centre: number): void {
    const { k } = this
    const both = 2 * this.length
    if (centre !== 0) k.Adds(dst, src, -centre, both)
    k.Abs(dst, centre === 0 ? src : dst, both)
    k.Muls(dst, dst, -1, both)
    k.Adds(dst, dst, 1, both)
    k.Relu(dst, dst, both)
  }
}
