/** Something that acts at a time of its choosing. It stands in the queue at most once. */
export abstract class Timer {
  dueNs = 0
  sequence = 0
  heapIndex = -1

  abstract fire(nowNs: number): void
}

const isBefore = (a: Timer, b: Timer): boolean =>
  a.dueNs < b.dueNs || (a.dueNs === b.dueNs && a.sequence < b.sequence)

/** A binary heap of timers. Ties break by order of scheduling, so runs repeat exactly. */
export class EventQueue {
  nowNs = 0
  private readonly heap: Timer[] = []
  private scheduled = 0

  /** Sets the timer, or moves it if it is already set. */
  schedule(timer: Timer, dueNs: number): void {
    timer.dueNs = dueNs
    timer.sequence = this.scheduled++
    if (timer.heapIndex < 0) timer.heapIndex = this.heap.push(timer) - 1
    this.restore(timer, timer.heapIndex)
  }

  cancel(timer: Timer): void {
    const index = timer.heapIndex
    if (index < 0) return
    timer.heapIndex = -1
    const last = this.heap.pop()!
    if (last !== timer) this.restore(last, index)
  }

  /** Fires timers until none is left. */
  run(): void {
    const { heap } = this
    while (heap.length > 0) {
      const timer = heap[0]
      this.cancel(timer)
      this.nowNs = timer.dueNs
      timer.fire(timer.dueNs)
    }
  }

  /** Moves the timer up or down from `index` to where it belongs. */
  private restore(timer: Timer, index: number): void {
    const { heap } = this
    while (index > 0 && isBefore(timer, heap[(index - 1) >> 1])) {
      const parent = (index - 1) >> 1
      heap[index] = heap[parent]
      heap[index].heapIndex = index
      index = parent
    }
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && isBefore(heap[child + 1], heap[child])) child++
      if (!isBefore(heap[child], timer)) break
      heap[index] = heap[child]
      heap[index].heapIndex = index
      index = child
    }
    heap[index] = timer
    timer.heapIndex = index
  }
}
