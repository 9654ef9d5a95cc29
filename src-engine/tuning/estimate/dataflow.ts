import type { Plan } from './model'
import { elementsOf, type Operand } from './operator'

/** A stretch of global memory. Tasks that touch the same one share data through the cache. */
export type Buffer = number

/** One of a kernel's tensors. */
export interface Touch {
  tensor: string
  buffer: Buffer
  writes: boolean
}

/** How far back a task looks for the producer of an input, among tensors of its size. */
const CANDIDATES = 8
/** And how far among tasks. Beyond that, a tensor of the same size is more likely another one. */
const REACH_TASKS = 24

const sizeKey = (operand: Operand): string => `${operand.dtype} ${elementsOf(operand)}`

/**
 * A capture holds no addresses, so they are inferred. An input is the latest output of its type and size. One with
 * no producer, such as a weight, is new to the cache. An output takes the memory of the tensor of its size that
 * was last read for the last time, as a framework's allocator would give it.
 */
export function traceBuffers(plans: Pick<Plan, 'reads' | 'writes'>[]): Touch[][] {
  const produced = new Map<string, number[]>()
  const values: { size: string; lastUse: number; lastWrite: number; isProduced: boolean }[] = []
  const uses = plans.map(({ reads = {}, writes = {} }, task) => {
    const own = new Map<string, number>()
    for (const [tensor, operand] of Object.entries(reads)) {
      const size = sizeKey(operand)
      const taken = [...own.values()]
      const value =
        produced
          .get(size)
          ?.findLast(
            (candidate) => !taken.includes(candidate) && task - values[candidate].lastWrite <= REACH_TASKS,
          ) ?? values.push({ size, lastUse: task, lastWrite: task, isProduced: false }) - 1
      values[value].lastUse = task
      own.set(tensor, value)
    }
    for (const [tensor, operand] of Object.entries(writes)) {
      const size = sizeKey(operand)
      const value =
        own.get(tensor) ?? values.push({ size, lastUse: Infinity, lastWrite: task, isProduced: true }) - 1
      values[value].lastWrite = task
      own.set(tensor, value)
      produced.set(
        size,
        [...(produced.get(size) ?? []).filter((other) => other !== value), value].slice(-CANDIDATES),
      )
    }
    return [...own].map(([tensor, value]) => ({ tensor, value, writes: tensor in writes }))
  })

  const buffers: Buffer[] = []
  const freed = new Map<string, Buffer[]>()
  return uses.map((own, task) => {
    for (const { value } of own) {
      const { size, isProduced } = values[value]
      buffers[value] ??= (isProduced ? freed.get(size)?.pop() : undefined) ?? value
    }
    for (const { value } of own) {
      const { size, lastUse, isProduced } = values[value]
      if (isProduced && lastUse === task)
        freed.set(size, [...(freed.get(size) ?? []).slice(-CANDIDATES), buffers[value]])
    }
    return own.map(({ tensor, value, writes }) => ({ tensor, buffer: buffers[value], writes }))
  })
}
