import { InputError } from '../../errors'
import type { Emitter } from '../../program/emitter'
import type { Tensor } from '../../program/tensors'

/** A (source pipe, destination pipe, event id) triple. */
export interface HardEvent {
  from: number
  to: number
  flag: number
  name: string
}

export interface QueueSlot {
  tensor: Tensor
  /** From the producing pipe to the consuming one, and back. */
  filled: HardEvent
  emptied: HardEvent
  state: 'unused' | 'freed' | 'allocated' | 'queued' | 'dequeued'
}

/** Buffers that pass between two pipes. Its four calls are sugar over set and wait flags. */
export class TQue {
  private readonly free: QueueSlot[]
  private readonly queued: QueueSlot[] = []

  constructor(
    private readonly emitter: Emitter,
    private readonly slots: QueueSlot[],
  ) {
    this.free = [...slots]
  }

  /** The producer waits until the consumer has finished with this buffer's last contents. */
  AllocTensor(): Tensor {
    const slot = this.free.shift()
    if (!slot)
      throw new InputError(
        `The queue is full: all of its ${this.slots.length} buffers are in use. Call FreeTensor first, or make it deeper.`,
      )
    if (slot.state === 'freed') this.wait(slot.emptied)
    slot.state = 'allocated'
    return slot.tensor
  }

  EnQue(tensor: Tensor): void {
    const slot = this.slotOf(tensor)
    if (slot.state !== 'allocated')
      throw new InputError(`EnQue needs a tensor fresh from AllocTensor, and this one is ${slot.state}.`)
    this.set(slot.filled)
    slot.state = 'queued'
    this.queued.push(slot)
  }

  /** The consumer waits until the producer has filled the oldest queued buffer. */
  DeQue(): Tensor {
    const slot = this.queued.shift()
    if (!slot) throw new InputError('DeQue on an empty queue would wait for ever. Call EnQue first.')
    this.wait(slot.filled)
    slot.state = 'dequeued'
    return slot.tensor
  }

  FreeTensor(tensor: Tensor): void {
    const slot = this.slotOf(tensor)
    if (slot.state !== 'allocated' && slot.state !== 'dequeued')
      throw new InputError(`FreeTensor needs a tensor in use, and this one is ${slot.state}.`)
    this.set(slot.emptied)
    slot.state = 'freed'
    this.free.push(slot)
  }

  /** Takes back the flags that FreeTensor left set. The end of the kernel does this. */
  close(): void {
    for (const slot of this.free.filter(({ state }) => state === 'freed')) {
      this.wait(slot.emptied)
      slot.state = 'unused'
    }
  }

  private slotOf(tensor: Tensor): QueueSlot {
    for (const slot of this.slots)
      if (slot.tensor.space === tensor?.space && slot.tensor.address === tensor.address) return slot
    throw new InputError('This tensor did not come from this queue.')
  }

  private set({ from, flag, name }: HardEvent): void {
    this.emitter.set(from, flag, name)
  }

  private wait({ to, flag, name }: HardEvent): void {
    this.emitter.wait(to, flag, name)
  }
}
