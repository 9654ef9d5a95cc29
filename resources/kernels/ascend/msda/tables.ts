import { ceilDiv, type Core, type GlobalMemory, type Tensor } from 'pipescope/ascend'
import { Corners, handOver, type SampleTensors } from './corners'
import type { Problem } from './problem'

/** A padded map gives each 32-byte block this many pixels and a copy of the next, so that no pair crosses blocks. */
export const PIXELS_PER_PADDED_BLOCK = 15
const STEP_SAMPLES = 1536

/**
 * The forward pass works out once, for all channels, where each sample's pixels lie in UB and what they weigh.
 * A gather reads `width` neighbours, so the four corners make 4 / width planes: [map, plane, sample, neighbour].
 */
export class Tables {
  readonly planes: number
  readonly offsets: Tensor
  readonly weights: Tensor
  private readonly interleaving: Tensor

  constructor(
    gm: GlobalMemory,
    private readonly problem: Problem,
    readonly width: number,
    readonly isPadded: boolean,
  ) {
    const samples = problem.maps.length * problem.samples
    this.planes = 4 / width
    this.offsets = gm.workspace('offsets', 'int32', this.planes * samples)
    this.weights = gm.workspace('cornerWeights', 'fp32', 4 * samples)
    this.interleaving = gm.input('interleaving', 'int32', 2 * STEP_SAMPLES, {
      fill: (at) => 4 * ((at % 2) * STEP_SAMPLES + (at >> 1)),
    })
  }

  write(k: Core, inputs: SampleTensors): void {
    const { planes, width } = this
    const { maps, samples } = this.problem
    const corners = new Corners(k, inputs, samples, STEP_SAMPLES)
    const offsets = k.TBuf('UB', 'int32', planes * STEP_SAMPLES)
    const weights = k.TBuf('UB', 'fp32', 4 * STEP_SAMPLES)
    const pair = k.TBuf('UB', 'fp32', 2 * STEP_SAMPLES)
    const interleaving = k.TBuf('UB', 'int32', 2 * STEP_SAMPLES)
    k.DataCopy(interleaving, this.interleaving, 2 * STEP_SAMPLES)
    const stepsPerMap = ceilDiv(samples, STEP_SAMPLES)

    for (const turn of k.range(ceilDiv(maps.length * stepsPerMap - k.GetBlockIdx(), k.GetBlockNum()))) {
      const step = turn * k.GetBlockNum() + k.GetBlockIdx()
      const map = maps[Math.floor(step / stepsPerMap)]
      const from = (step % stepsPerMap) * STEP_SAMPLES
      const count = Math.min(STEP_SAMPLES, samples - from)
      k.PipeBarrier('ALL')
      corners.compute(map, from, count)
      for (let plane = 0; plane < planes; plane++) {
        const corner = plane * width
        k.Adds(pair, corners.pixel, (corner >> 1) * map.side + (corner & 1), count)
        this.byteOffsets(k, offsets.at(plane * STEP_SAMPLES), pair, count)
        const planeWeights = weights.at(corner * STEP_SAMPLES)
        corners.cornerWeight(width === 1 ? planeWeights : pair, corner)
        if (width === 1) continue
        corners.cornerWeight(pair.at(STEP_SAMPLES), corner + 1)
        k.Gather(planeWeights, pair, interleaving, 2 * count)
      }
      handOver(k, 'V_MTE3')
      const first = map.index * planes * samples + from
      for (const [table, buffer, each] of [
        [this.offsets, offsets, 1],
        [this.weights, weights, width],
      ] as const) {
        const strides = { srcStride: each * STEP_SAMPLES, dstStride: each * samples }
        k.DataCopyPad(table.at(each * first), buffer, { rows: planes, cols: each * count, ...strides })
      }
    }
  }

  /** The second half of `pixels` is scratch. */
  private byteOffsets(k: Core, dst: Tensor, pixels: Tensor, count: number): void {
    if (this.isPadded) {
      const copiesBefore = pixels.at(STEP_SAMPLES)
      k.Adds(copiesBefore, pixels, 0.5, count)
      k.Muls(copiesBefore, copiesBefore, 1 / PIXELS_PER_PADDED_BLOCK, count)
      k.Cast(copiesBefore, copiesBefore, count, 'floor')
      k.Add(pixels, pixels, copiesBefore, count)
    }
    k.Cast(dst, pixels, count)
    k.ShiftLeft(dst, dst, 1, count)
  }
}
