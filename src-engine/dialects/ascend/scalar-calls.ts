import { InputError } from '../../errors'
import { DISPATCHER, NO_RESOURCE, Work } from '../../program/instruction'
import type { Tensor } from '../../program/tensors'
import { wholeNumber } from './core-base'
import { SyncCalls } from './sync-calls'

/** A scalar that is known only when the program runs on numbers, so it cannot steer the kernel's control flow. */
export class Register {
  value = NaN
}

export type Scalar = number | Register
export const valueOf = (scalar: Scalar): number => (scalar instanceof Register ? scalar.value : scalar)

/** Work on the scalar unit. While it runs, nothing is dispatched. */
export class ScalarCalls extends SyncCalls {
  Nop(count = 1): void {
    this.scalarWork('Nop', wholeNumber(count, 'The number of no-ops'), 0)
  }

  /** Address arithmetic and other bookkeeping that the kernel's own TypeScript stands for. */
  ScalarWork(operations: number): void {
    this.scalarWork('Scalar', wholeNumber(operations, 'The number of scalar operations'), operations)
  }

  /** `compute` applied to the operands, at a cost of `operations`. */
  Scalar(compute: (...values: number[]) => number, operands: Scalar[], operations = 1): Register {
    const result = new Register()
    const work = this.scalarWork(
      'Scalar',
      wholeNumber(operations, 'The number of scalar operations'),
      operations,
    )
    if (this.emitter.computesValues)
      work.apply = () => void (result.value = compute(...operands.map(valueOf)))
    return result
  }

  /** Reads one element of UB or GM. */
  GetValue(tensor: Tensor, index = 0): Register {
    this.checkTensor(tensor)
    const result = new Register()
    const read = tensor.at(index).region(1)
    const work = this.scalarWork(tensor.space.scope === 'chip' ? 'GetValueGM' : 'GetValue', 1, 1)
    work.read = read
    if (this.emitter.computesValues)
      work.apply = (memory) => void (result.value = memory.read(read.space, read.address, tensor.dtype))
    return result
  }

  /**
   * Reads an element that is to steer the kernel, as an address or a condition. Timing runs without data, so the
   * kernel says what the element holds, and --check refuses a kernel that is wrong about it.
   */
  GetKnownValue(tensor: Tensor, index: number, known: number): number {
    const register = this.GetValue(tensor, index)
    if (!this.emitter.computesValues) return known
    const work = new Work(NO_RESOURCE, 0, 0)
    work.apply = () => {
      if (register.value !== known)
        throw new InputError(
          `GetKnownValue expected ${known} at element ${index}, and found ${register.value}.`,
        )
    }
    this.emitter.work(DISPATCHER, 'GetKnownValue', work)
    return known
  }

  SetValue(tensor: Tensor, index: number, value: Scalar): void {
    this.checkTensor(tensor)
    const write = tensor.at(index).region(1)
    const work = this.scalarWork('SetValue', 1, 1)
    work.write = write
    if (this.emitter.computesValues)
      work.apply = (memory) => memory.write(write.space, write.address, tensor.dtype, valueOf(value))
  }

  /** For microbenchmarks: takes the tensor to hold `value` already, at no cost. */
  AssumeFilled(tensor: Tensor, value: number): void {
    this.checkTensor(tensor)
    const work = new Work(NO_RESOURCE, 0, 0)
    const { space, address, dtype, elementBytes, length } = tensor
    work.write = tensor.region(length)
    if (this.emitter.computesValues) {
      work.apply = (memory) => {
        for (let index = 0; index < length; index++)
          memory.write(space, address + index * elementBytes, dtype, value)
      }
    }
    this.emitter.work(DISPATCHER, 'AssumeFilled', work)
  }

  private scalarWork(operation: string, steps: number, usefulOperations: number): Work {
    const cost = this.target.costs.operation('scalar', operation, 'any', 1)
    const work = new Work(cost.resource, usefulOperations, steps * cost.stepNs)
    this.emitter.work(DISPATCHER, operation, work)
    return work
  }
}
