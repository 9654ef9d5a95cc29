import { alignUp, DTYPE_BYTES, vectorSupports } from 'pipescope/ascend'
import type { Chip, Core, Dtype, Tensor, TQue } from 'pipescope/ascend'

const SLOT_ALIGN_BYTES = 512

export const bytesOf = (types: Dtype[]): number => types.reduce((total, type) => total + DTYPE_BYTES[type], 0)

/** One queue whose buffers each hold a tile of several tensors. */
export class Staging {
  private readonly queue: TQue
  private readonly offsets = [0]
  private buffer!: Tensor

  constructor(
    k: Core,
    position: 'VECIN' | 'VECOUT',
    private readonly types: Dtype[],
    length: number,
    depth = 2,
  ) {
    for (const type of types)
      this.offsets.push(this.offsets.at(-1)! + alignUp(length * DTYPE_BYTES[type], SLOT_ALIGN_BYTES))
    this.queue = k.TQue(position, depth, 'uint8', this.offsets.at(-1)!)
  }

  take(): Tensor[] {
    this.buffer = this.queue.AllocTensor()
    return this.types.map((type, at) => this.buffer.at(this.offsets[at]).as(type))
  }

  /** From the pipe that filled the tiles to the one that reads them. */
  handOver(): void {
    this.queue.EnQue(this.buffer)
    this.queue.DeQue()
  }

  release(): void {
    this.queue.FreeTensor(this.buffer)
  }
}

export const castsDirectly = (chip: Chip, from: Dtype, to: Dtype): boolean =>
  vectorSupports(chip, 'Cast', `${from}>${to}` as Dtype)

/** Types with no cast between them go through `halves`. */
export function convert(k: Core, chip: Chip, dst: Tensor, src: Tensor, count: number, halves: Tensor): void {
  if (dst.dtype === src.dtype) {
    k.Copy(dst, src, count)
  } else if (castsDirectly(chip, src.dtype, dst.dtype)) {
    k.Cast(dst, src, count)
  } else {
    k.Cast(halves, src, count)
    k.Cast(dst, halves, count)
  }
}
