import { InputError } from '../../errors'
import { DTYPE_BYTES, type Dtype } from '../dtypes'

/** Memory of one size on every rank, or on every host. */
export interface Allocation {
  name: string
  dtype: Dtype
  length: number
  side: 'rank' | 'pinned' | 'pageable'
  role: 'input' | 'output' | 'workspace'
  fill?: (index: number, rank: number, random: () => number) => number
  tolerance?: { relative: number; absolute: number }
}

/** A range of elements on one rank. */
export interface Place {
  allocation: Allocation
  rank: number
  offset: number
  length: number
}

export const bytesOf = ({ allocation, length }: Pick<Place, 'allocation' | 'length'>): number =>
  length * DTYPE_BYTES[allocation.dtype]

/** The same range of an allocation on every rank. Offsets and lengths are in elements. */
export class Buffer {
  constructor(
    readonly allocation: Allocation,
    readonly offset = 0,
    readonly length = allocation.length,
  ) {}

  get bytes(): number {
    return bytesOf(this)
  }

  slice(offset: number, length = this.length - offset): Buffer {
    this.checkRange(offset, length)
    return new Buffer(this.allocation, this.offset + offset, length)
  }

  /** All or part of it on one rank, or on that rank's host. */
  on(rank: number, offset = 0, length = this.length - offset): Place {
    this.checkRange(offset, length)
    return { allocation: this.allocation, rank, offset: this.offset + offset, length }
  }

  private checkRange(offset: number, length: number): void {
    const isWhole = Number.isInteger(offset) && Number.isInteger(length)
    if (isWhole && offset >= 0 && length >= 0 && offset + length <= this.length) return
    throw new InputError(
      `${length} elements from ${offset} on are no part of buffer ${this.allocation.name}, which has ${this.length}.`,
    )
  }
}
