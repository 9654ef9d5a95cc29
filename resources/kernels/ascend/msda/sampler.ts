import { alignDown, ceilDiv, type Core, type Tensor, type TQue } from 'pipescope/ascend'
import { CHANNELS, POINTS, type HeadMap, type Problem } from './problem'
import { channelStart } from './reference'
import { PIXELS_PER_PADDED_BLOCK, type Tables } from './tables'

export interface Forward {
  problem: Problem
  tables: Tables
  value: Tensor
  output: Tensor
  /** In training, the gathered values are kept for the backward pass. */
  sampled?: Tensor
}

/** Their samples fill one repeat of fp32. */
const QUERY_UNIT = 16

/** The last block holds no copy. */
const mapLength = ({ isPadded }: Tables, side: number): number =>
  side * side + (isPadded ? Math.floor((side * side - 1) / PIXELS_PER_PADDED_BLOCK) : 0)

/** How many queries' buffers fit in `ubBytes` beside one channel of a map. */
export function fittingQueries({ tables, sampled }: Forward, ubBytes: number, side: number): number {
  const tableBytes = 2 * (4 * tables.planes + 16)
  const bytesPerQuery = POINTS * (tableBytes + (sampled ? 16 : 8) + 8 * tables.width) + 8
  return alignDown((ubBytes - 2 * mapLength(tables, side)) / bytesPerQuery - 1, QUERY_UNIT)
}

/** Samples one channel of a map at a time, `queries` queries to a step. */
export class Sampler {
  private readonly length: number
  private readonly channels: TQue
  private readonly offsets: TQue
  private readonly weights: TQue
  private readonly sums: TQue
  /** The gathered values pass through a queue only if they leave the core. */
  private readonly gathered: TQue | undefined
  private readonly scratch: Tensor | undefined
  private readonly wide: Tensor
  private readonly total: Tensor

  constructor(
    private readonly k: Core,
    private readonly forward: Forward,
    side: number,
    private readonly queries: number,
  ) {
    const { planes, width } = forward.tables
    const length = (this.length = queries * POINTS)
    this.channels = k.TQue('VECIN', 1, 'fp16', mapLength(forward.tables, side))
    this.offsets = k.TQue('VECIN', 2, 'int32', planes * length)
    this.weights = k.TQue('VECIN', 2, 'fp32', 4 * length)
    if (forward.sampled) this.gathered = k.TQue('VECOUT', 2, 'fp16', 4 * length)
    else this.scratch = k.TBuf('UB', 'fp16', 4 * length)
    this.sums = k.TQue('VECOUT', 2, 'fp32', queries)
    this.wide = k.TBuf('UB', 'fp32', width * length)
    this.total = k.TBuf('UB', 'fp32', width * length)
  }

  run(map: HeadMap, channel: number): void {
    const pixels = this.loadChannel(map, channel)
    for (const step of this.k.range(ceilDiv(this.forward.problem.shape.queries, this.queries), { period: 1 }))
      this.step(pixels, map, channel, step * this.queries)
    this.channels.FreeTensor(pixels)
  }

  private loadChannel(map: HeadMap, channel: number): Tensor {
    const { k, channels } = this
    const source = this.forward.value.at(channelStart(map, channel))
    const count = map.side * map.side
    const pixels = channels.AllocTensor()
    // Rows of 16 pixels that start 15 apart pad the map as it loads.
    const pitch = PIXELS_PER_PADDED_BLOCK
    const rows = this.forward.tables.isPadded ? Math.floor((count - 1) / pitch) : 0
    k.DataCopyPad(pixels, source, { rows, cols: pitch + 1, srcStride: pitch })
    k.DataCopyPad(pixels.at(rows * (pitch + 1)), source.at(rows * pitch), count - rows * pitch)
    channels.EnQue(pixels)
    return channels.DeQue()
  }

  private loadTable(queue: TQue, table: Tensor, each: number, first: number, count: number): Tensor {
    const { tables, problem } = this.forward
    const buffer = queue.AllocTensor()
    const strides = { srcStride: each * problem.samples, dstStride: each * this.length }
    this.k.DataCopyPad(buffer, table.at(each * first), {
      rows: tables.planes,
      cols: each * count,
      ...strides,
    })
    queue.EnQue(buffer)
    return queue.DeQue()
  }

  private step(pixels: Tensor, map: HeadMap, channel: number, firstQuery: number): void {
    const { k, length, wide, total } = this
    const { problem, tables, output, sampled } = this.forward
    const { planes, width } = tables
    const queries = Math.min(this.queries, problem.shape.queries - firstQuery)
    const count = queries * POINTS
    const first = map.index * planes * problem.samples + firstQuery * POINTS
    const offsets = this.loadTable(this.offsets, tables.offsets, 1, first, count)
    const weights = this.loadTable(this.weights, tables.weights, width, first, count)

    const gathered = this.scratch ?? this.gathered!.AllocTensor()
    const unit = width === 2 ? 'fp32' : 'fp16'
    for (let plane = 0; plane < planes; plane++) {
      const at = plane * width * length
      k.Gather(
        gathered.at(at).as(unit),
        pixels.as(unit),
        offsets.at(plane * length),
        count,
        2 * mapLength(tables, map.side),
      )
      k.Cast(wide, gathered.at(at), width * count)
      k[plane === 0 ? 'Mul' : 'MulAddDst'](total, wide, weights.at(at), width * count)
    }
    this.offsets.FreeTensor(offsets)
    this.weights.FreeTensor(weights)
    if (sampled && this.gathered) {
      this.gathered.EnQue(gathered)
      const start = (map.index * CHANNELS + channel) * 4 * problem.samples + width * firstQuery * POINTS
      const strides = { srcStride: width * length, dstStride: width * problem.samples }
      k.DataCopyPad(sampled.at(start), this.gathered.DeQue(), {
        rows: planes,
        cols: width * count,
        ...strides,
      })
      this.gathered.FreeTensor(gathered)
    }

    const sum = this.sums.AllocTensor()
    if (width === 2) {
      k.BlockReduceSum(sum, total, 2 * count)
    } else {
      k.PairReduceSum(total, total, count)
      k.PairReduceSum(sum, total, count / 2)
    }
    this.sums.EnQue(sum)
    const start = (map.head * CHANNELS + channel) * problem.shape.queries + firstQuery
    k.DataCopyPad(output.at(start), this.sums.DeQue(), queries, { atomic: 'add' })
    this.sums.FreeTensor(sum)
  }
}
