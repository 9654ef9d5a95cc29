import { clamp } from '../../arithmetic'
import { InputError } from '../../errors'
import { Region, type ValueMemory } from '../../program/memory'
import { wholeNumber } from '../ascend/core-base'
import { requireShape } from '../common/shapes'
import { localTensor, type LocalTensor } from './layout'

export type Optional = LocalTensor | null | undefined

/** 8-bit values, or 16-bit ones that are split into two tensors. */
export class Integers {
  readonly low: LocalTensor

  constructor(
    name: string,
    low: Optional,
    readonly high?: Optional,
  ) {
    this.low = localTensor(low, name)
    if (!high) return
    requireShape(`The high half of ${name}`, localTensor(high, name).logicalShape, this.low.logicalShape)
    if (high.address <= this.low.address)
      throw new InputError(`The low half of ${name} must lie below its high half.`)
  }

  /** From one tensor whose first batches or rows are the low halves. */
  static stacked(name: string, tensor: LocalTensor, count: number): Integers {
    const [batches] = localTensor(tensor, name).shape
    if (batches !== 2 * count)
      throw new InputError(`${name} is 16-bit, so it needs ${2 * count} batches or rows, not ${batches}.`)
    return new Integers(name, tensor.batches(0, count), tensor.batches(count, count))
  }

  static wide(name: string, low: Optional, high: Optional): Integers {
    if (!high) throw new InputError(`${name} is 16-bit, so it needs both of its halves.`)
    return new Integers(name, low, high)
  }

  get isSigned(): boolean {
    return (this.high ?? this.low).isSigned
  }

  /** Halves that touch are one region. */
  get regions(): Region[] {
    const [low, high] = [this.low.region, this.high?.region]
    if (!high) return [low]
    const { space, address, rowBytes, rows, rowStrideBytes } = low
    const touches = high.address === address + rowBytes && high.rows === rows
    return touches
      ? [new Region(space, address, rowBytes + high.rowBytes, rows, rowStrideBytes)]
      : [low, high]
  }

  read(memory: ValueMemory): number[] {
    const low = this.low.read(memory)
    return this.high?.read(memory).map((high, at) => high * 256 + (low[at] & 255)) ?? low
  }

  writeSaturated(memory: ValueMemory, values: number[], isSigned: boolean): void {
    const span = this.high ? 65536 : 256
    const lowest = isSigned ? -span / 2 : 0
    const kept = values.map((value) => clamp(value, lowest, lowest + span - 1))
    this.low.write(memory, kept)
    this.high?.write(
      memory,
      kept.map((value) => value >> 8),
    )
  }
}

export const shiftWidth = (bits = 0): number => wholeNumber(bits, 'A shift', 0, 31)

/** Rounds down, as an arithmetic shift does. A negative width shifts left. */
export const shiftedRight = (value: number, bits: number): number => Math.floor(value / 2 ** bits)

export function constantOf(value: number, isSigned: boolean | undefined, bits: number): number {
  const lowest = isSigned ? -(2 ** (bits - 1)) : 0
  return wholeNumber(
    value,
    `${isSigned ? 'A signed' : 'An unsigned'} constant`,
    lowest,
    lowest + 2 ** bits - 1,
  )
}
