import { alignUp } from '../../arithmetic'
import { InputError } from '../../errors'
import type { Space } from '../../program/memory'

export interface Extent {
  start: number
  end: number
}

/** A memory that is laid out at compile time, from address 0 upwards. */
export class LocalMemory {
  readonly buffers: Extent[] = []

  constructor(
    readonly space: Space,
    readonly alignBytes: number,
  ) {}

  get usedBytes(): number {
    return alignUp(this.buffers.at(-1)?.end ?? 0, this.alignBytes)
  }

  reserve(bytes: number): Extent {
    const { space, usedBytes: start } = this
    if (start + bytes > space.bytes)
      throw new InputError(
        `${space.name} overflows: this buffer needs ${bytes} bytes, ${start} are in use, and the limit is ${space.bytes} bytes.`,
      )
    this.buffers.push({ start, end: start + bytes })
    return this.buffers.at(-1)!
  }
}
