import type { SliceIndex } from '../run/timeline'

/** The sets of one flag that no wait has taken yet, oldest first. */
export class Flag {
  count = 0
  /** The pipes that wait for it, as a bit mask. */
  waiters = 0
  /** When the oldest was set, and the slice that it followed. */
  oldestNs = 0
  oldestSetter: SliceIndex = 0
  /** A flag is rarely set twice over. */
  private readonly later: { timeNs: number; setter: SliceIndex }[] = []

  add(timeNs: number, setter: SliceIndex): void {
    if (this.count++ > 0) return void this.later.push({ timeNs, setter })
    this.oldestNs = timeNs
    this.oldestSetter = setter
  }

  takeOldest(): void {
    if (--this.count === 0) return
    const { timeNs, setter } = this.later.shift()!
    this.oldestNs = timeNs
    this.oldestSetter = setter
  }
}
