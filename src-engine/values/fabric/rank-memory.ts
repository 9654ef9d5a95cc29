import { DTYPE_BYTES } from '../../program/dtypes'
import { bytesOf, type Place } from '../../program/fabric/buffers'
import type { HostProgram } from '../../program/fabric/host-program'
import type { ValueMemory } from '../../program/memory'
import type { ValueStore } from '../value-store'

/** The buffers of all ranks, by place. */
export class RankMemory {
  private readonly memory: ValueMemory

  constructor(
    private readonly program: HostProgram,
    store: ValueStore,
  ) {
    this.memory = store.coreMemory(0)
  }

  /** A view, not a copy. */
  bytes(place: Place): Uint8Array {
    const { allocation, rank, offset } = place
    const start = offset * DTYPE_BYTES[allocation.dtype]
    return this.memory.bytes(this.program.spaceOf(allocation, rank)).subarray(start, start + bytesOf(place))
  }

  read({ allocation, rank, offset, length }: Place): Float64Array {
    const { dtype } = allocation
    const space = this.program.spaceOf(allocation, rank)
    const values = new Float64Array(length)
    for (let i = 0; i < length; i++)
      values[i] = this.memory.read(space, (offset + i) * DTYPE_BYTES[dtype], dtype)
    return values
  }

  write({ allocation, rank, offset, length }: Place, valueAt: (index: number) => number): void {
    const { dtype } = allocation
    const space = this.program.spaceOf(allocation, rank)
    for (let i = 0; i < length; i++)
      this.memory.write(space, (offset + i) * DTYPE_BYTES[dtype], dtype, valueAt(i))
  }
}
