import { Column, groupByKey, type StringId } from '../../run/columns'
import { NO_SLICE, type SliceIndex } from '../../run/timeline'
import { sortIfNeeded } from '../../run/timeline-builder'
import type { ExactTime } from '../exact-time'
import { TimeColumn, type Clock } from './time-column'

/** The name of an end event that has none. It is the first string of every draft. */
const NO_NAME: StringId = 0

/** Begin and end events, which may come in any order and are paired when all are known. */
export class BeginsAndEnds {
  private readonly stack = new Column(Uint32Array)
  private readonly times = new TimeColumn()
  private readonly name = new Column(Uint32Array)
  /** The slice that a begin opened; none for an end. */
  private readonly slice = new Column(Int32Array)
  private readonly record = new Column(Uint32Array)
  private readonly stackIds = new Map<number | string, number>()

  /** Events nest within a `stack`: a thread, or one asynchronous operation. */
  add(stack: number | string, time: ExactTime, name: StringId, slice: SliceIndex, record: number): void {
    if (!this.stackIds.has(stack)) this.stackIds.set(stack, this.stackIds.size)
    this.stack.push(this.stackIds.get(stack)!)
    this.times.push(time)
    this.name.push(name)
    this.slice.push(slice)
    this.record.push(record)
  }

  /** Calls `close` for each begin that has an end, and returns how many ends have no begin. */
  pair(clock: Clock, close: (slice: SliceIndex, endNs: number, endRecord: number) => void): number {
    const timeNs = this.times.rebase(clock)
    const { order, starts } = groupByKey(this.stack.view(), this.stackIds.size)
    let unmatched = 0
    for (let stack = 0; stack < this.stackIds.size; stack++) {
      const events = order.subarray(starts[stack], starts[stack + 1])
      sortIfNeeded(events, (a, b) => timeNs[a] - timeNs[b] || a - b)
      unmatched += this.pairStack(events, timeNs, (begin, end) =>
        close(this.slice.values[begin], timeNs[end], this.record.values[end]),
      )
    }
    return unmatched
  }

  /** An end closes the innermost begin of its name. With another name, it is stray if the stack has ends to spare. */
  private pairStack(
    events: Uint32Array,
    timeNs: Float64Array,
    close: (begin: number, end: number) => void,
  ): number {
    const [name, slice] = [this.name.values, this.slice.values]
    const open: number[] = []
    const openByName = new Map<StringId, number>()
    const count = (begin: number, change: number): unknown =>
      openByName.set(name[begin], (openByName.get(name[begin]) ?? 0) + change)
    const spareEnds = events.reduce((sum, event) => sum + (slice[event] === NO_SLICE ? 1 : -1), 0)
    let unmatched = 0
    for (let i = 0; i < events.length; i++) {
      const event = events[i]
      if (slice[event] !== NO_SLICE) {
        open.push(event)
        count(event, 1)
        continue
      }
      let depth = open.length - 1
      if (name[event] !== NO_NAME && openByName.get(name[event])) {
        while (name[open[depth]] !== name[event]) depth--
      } else if (name[event] !== NO_NAME && unmatched < spareEnds) {
        depth = -1
      } else if (name[event] !== NO_NAME) {
        const next = events[i + 1]
        if (name[next] === name[event] && timeNs[next] === timeNs[event] && slice[next] !== NO_SLICE) {
          close(events[++i], event)
          continue
        }
      }
      if (depth < 0) unmatched++
      else {
        const [begin] = open.splice(depth, 1)
        count(begin, -1)
        close(begin, event)
      }
    }
    return unmatched
  }
}
