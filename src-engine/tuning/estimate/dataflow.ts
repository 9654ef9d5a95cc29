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
const REACH_TASKS = 10
/** Where a framework puts a result that it then copies back. It is the same memory every time. */
const STAGING_BUFFER = 0

export type Flow = Pick<Plan, 'reads' | 'writes' | 'mayCopyBack'>

const sizeKey = (operand: Operand): string => `${operand.dtype} ${elementsOf(operand)}`

/**
 * A capture holds no addresses, so they are inferred. An input is the latest output of its type and size. One with
 * no producer, such as a weight, is new to the cache, and so is every output that updates no input. Tasks with one
 * `weightsKey` share such inputs.
 */
export function traceBuffers(flows: (Flow & { weightsKey?: string })[]): Touch[][] {
  const weights = new Map<string, Buffer>()
  let buffers = STAGING_BUFFER + 1
  /** Latest last. */
  let written: { size: string; buffer: Buffer; task: number }[] = []
  let lastUnproduced = new Map<string, Buffer>()
  let lastTouches: Touch[] = []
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
    const [source] = own
    const staged = mayCopyBack && lastTouches.find(({ buffer, writes }) => writes && buffer === source?.[1])
    for (const [tensor, operand] of Object.entries(writes)) {
      const size = sizeKey(operand)
      const stored = staged && lastUnproduced.get(size)
      if (stored) {
        written = written.filter(({ buffer }) => buffer !== staged.buffer)
        staged.buffer = STAGING_BUFFER
        own.set(source[0], STAGING_BUFFER).set(tensor, stored)
      } else {
        if (!own.has(tensor)) own.set(tensor, buffers++)
        written.push({ size, buffer: own.get(tensor)!, task })
      }
    }
    lastUnproduced = unproduced
    lastTouches = [...own].map(([tensor, buffer]) => ({ tensor, buffer, writes: tensor in writes }))
    return lastTouches
  })
}
