import { alignUp } from '../../arithmetic'
import type { CoreKind } from '../../chips/schema'
import { InputError } from '../../errors'
import type { Dtype } from '../../program/dtypes'
import type { Emitter, RangeOptions } from '../../program/emitter'
import type { Space } from '../../program/memory'
import { Tensor } from '../../program/tensors'
import type { Role, Target } from './target'

/** Where a core stands in its launch. */
export interface Placement {
  kind: string
  role: Role
  block: number
  subBlock: number
  blocks: number
  /** Cube and vector cores in each block. */
  cubes: number
  vectors: number
  /** Where the chip has a path from UB to L1, a block's vector cores see the L1 of its cube core. */
  sharedL1?: Space
}

export function wholeNumber(value: number, what: string, min = 0, max = Infinity): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value
  const range = max === Infinity ? `from ${min}` : `from ${min} to ${max}`
  throw new InputError(`${what} must be a whole number ${range}, not ${value}.`)
}

/** A core's identity, loops and local memory. */
export class CoreBase {
  protected readonly kind: CoreKind
  protected readonly usedBytes = new Map<string, number>()

  constructor(
    protected readonly emitter: Emitter,
    protected readonly target: Target,
    protected readonly placement: Placement,
  ) {
    this.kind = target.chip.cores[placement.kind]
  }

  /** In a mixed kernel, vector cores count on across blocks: 0 and 1 in block 0, 2 and 3 in block 1. */
  GetBlockIdx(): number {
    const { role, block, vectors, subBlock } = this.placement
    return role === 'vector' ? block * vectors + subBlock : block
  }

  GetBlockNum(): number {
    return this.placement.blocks
  }

  GetSubBlockIdx(): number {
    return this.placement.subBlock
  }

  GetSubBlockNum(): number {
    return this.placement.role === 'vector' ? this.placement.vectors : 1
  }

  /**
   * The numbers 0 to `count - 1`, for a loop whose iterations depend only on their number.
   * A long run simulates a sample of them, so carry no variable from one to the next and do not break out.
   */
  range(count: number, options?: RangeOptions): Iterable<number> {
    return this.emitter.range(count, options)
  }

  /** Reserves `length` elements of UB, L1, L0A, L0B or L0C until `ResetBuffers`. */
  TBuf(memory: string, dtype: Dtype, length: number): Tensor {
    const space = this.spaceOf(memory)
    const address = this.usedBytes.get(memory) ?? 0
    const { elementBytes } = new Tensor(space, memory, dtype, address, address)
    const bytes = alignUp(
      wholeNumber(length, 'The length of a buffer') * elementBytes,
      this.alignBytesOf(memory),
    )
    if (address + bytes > space.bytes) {
      throw new InputError(
        `${memory} is full: this buffer needs ${bytes} bytes, ${address} are in use, and the limit is ${space.bytes} bytes.`,
      )
    }
    this.usedBytes.set(memory, address + bytes)
    return new Tensor(space, memory, dtype, address, address + bytes)
  }

  /** The bytes of a memory that no buffer has reserved yet. */
  FreeBytes(memory: string): number {
    return this.spaceOf(memory).bytes - (this.usedBytes.get(memory) ?? 0)
  }

  protected pipeIndex(pipe: string): number {
    const index = this.kind.pipes.indexOf(pipe)
    if (index >= 0) return index
    throw new InputError(
      `A ${this.placement.kind} core of ${this.target.chip.id} has no pipe ${pipe}. It has: ${this.kind.pipes.join(', ')}.`,
    )
  }

  protected checkTensor(tensor: Tensor): void {
    if (!(tensor instanceof Tensor)) throw new InputError(`Expected a tensor, but got ${String(tensor)}.`)
  }

  /** Global memory takes any address. */
  protected checkAligned(tensor: Tensor): void {
    this.checkTensor(tensor)
    if (tensor.space.scope === 'chip') return
    const alignBytes = this.alignBytesOf(tensor.memory)
    if (tensor.address % alignBytes !== 0) {
      throw new InputError(
        `Address ${tensor.address} in ${tensor.memory} is misaligned: it must be a multiple of ${alignBytes} bytes.`,
      )
    }
  }

  protected checkIn(memory: string, tensor: Tensor, operation: string): void {
    this.checkAligned(tensor)
    if (tensor.memory !== memory)
      throw new InputError(`${operation} needs this operand in ${memory}, not in ${tensor.memory}.`)
  }

  private spaceOf(memory: string): Space {
    const { sharedL1, kind } = this.placement
    return sharedL1 && memory === sharedL1.name ? sharedL1 : this.target.space(kind, memory)
  }

  private alignBytesOf(memory: string): number {
    return (this.kind.memories[memory] ?? this.target.chip.cores.cube?.memories[memory])?.alignBytes ?? 1
  }
}
