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

/** How far back a task looks for the producer of an input. Beyond that, a tensor of its size is likely another one. */
const REACH_TASKS = 24

export type Flow = Pick<Plan, 'reads' | 'writes' | 'mayCopyBack'>

const sizeKey = (operand: Operand): string => `${operand.dtype} ${elementsOf(operand)}`

/**
 * A capture holds no addresses, so they are inferred. An input is the latest output of its type and size. One with
 * no producer, such as a weight, is new to the cache, and so is every output that updates no input. Tasks with one
 * `weightsKey` share such inputs.
 */
export function traceBuffers(flows: (Flow & { weightsKey?: string })[]): Touch[][] {
  const weights = new Map<string, Buffer>()
  let buffers = 0
  /** Latest last. */
  let written: { size: string; buffer: Buffer; task: number }[] = []
  let lastUnproduced = new Map<string, Buffer>()
  return flows.map(({ reads = {}, writes = {}, mayCopyBack, weightsKey }, task) => {
    written = written.filter((output) => task - output.task <= REACH_TASKS)
    const own = new Map<string, Buffer>()
    const unproduced = new Map<string, Buffer>()
    for (const [tensor, operand] of Object.entries(reads)) {
      const size = sizeKey(operand)
      const taken = [...own.values()]
      const output = written.findLast((output) => output.size === size && !taken.includes(output.buffer))
      const buffer = output?.buffer ?? weights.get(`${weightsKey} ${tensor}`) ?? buffers++
      own.set(tensor, buffer)
      if (output) continue
      unproduced.set(size, buffer)
      if (weightsKey) weights.set(`${weightsKey} ${tensor}`, buffer)
    }
    for (const [tensor, operand] of Object.entries(writes)) {
      const size = sizeKey(operand)
      const buffer =
        own.get(tensor) ??
        (mayCopyBack && unproduced.size === 0 ? lastUnproduced.get(size) : undefined) ??
        buffers++
      own.set(tensor, buffer)
      written.push({ size, buffer, task })
    }
    lastUnproduced = unproduced
    return [...own].map(([tensor, buffer]) => ({ tensor, buffer, writes: tensor in writes }))
  })
}
