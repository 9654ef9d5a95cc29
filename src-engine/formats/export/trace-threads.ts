import { sliceRange, type Timeline, type Track } from '../../run/timeline'

/** Times are written to the picosecond. */
const TOUCHING_NS = 5e-4

export interface Thread {
  pid: number
  tid: number
  name: string
}

/** The threads of an exported trace. Viewers need a thread's slices to nest, so those that cross go to further threads. */
export class TraceThreads {
  readonly pids = new Map<string, number>()
  readonly threads: Thread[] = []
  /** An index into `threads`. */
  readonly ofSlice: Uint32Array

  constructor(private readonly timeline: Timeline) {
    this.ofSlice = new Uint32Array(timeline.slices.startNs.length)
    for (const track of timeline.tracks) {
      if (!this.pids.has(track.group)) this.pids.set(track.group, this.pids.size + 1)
      if (track.rowCount > 0) this.spread(track)
    }
  }

  private addThread({ group }: Track, name: string): number {
    return this.threads.push({ pid: this.pids.get(group)!, tid: this.threads.length + 1, name }) - 1
  }

  private spread(track: Track): void {
    const { startNs, durNs } = this.timeline.slices
    const [first, end] = sliceRange(this.timeline, track)
    const stacks = [{ thread: this.addThread(track, track.name), openUntilNs: [] as number[] }]
    this.ofSlice.fill(stacks[0].thread, first, end)
    if (track.rowCount === 1) return
    const slices = Uint32Array.from({ length: end - first }, (_, index) => first + index)
    for (const slice of slices.sort((a, b) => startNs[a] - startNs[b] || durNs[b] - durNs[a])) {
      const endNs = startNs[slice] + durNs[slice]
      let stack = stacks.find(({ openUntilNs }) => {
        while (openUntilNs.at(-1)! <= startNs[slice] + TOUCHING_NS) openUntilNs.pop()
        return (openUntilNs.at(-1) ?? Infinity) >= endNs - TOUCHING_NS
      })
      if (!stack)
        stacks.push(
          (stack = {
            thread: this.addThread(track, `${track.name} (overlap ${stacks.length})`),
            openUntilNs: [],
          }),
        )
      stack.openUntilNs.push(endNs)
      this.ofSlice[slice] = stack.thread
    }
  }
}
