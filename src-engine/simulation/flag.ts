import type { SliceIndex } from '../run/timeline'

/** The sets of one flag that no wait has taken yet, oldest first. */
export class Flag {
  count = 0
  /** The pipes that wait for it, as a bit mask. */
  waiters = 0
  private first = 0
  /** A ring of pairs: when it was set, and the slice that the set followed. */
  private sets = new Float64Array(8)

  get oldestNs(): number {
    return this.sets[this.first]
  }

  get oldestSetter(): SliceIndex {
    return this.sets[this.first + 1] | 0
  }

  add(timeNs: number, setter: SliceIndex): void {
    if (this.count * 2 === this.sets.length) this.grow()
    const at = (this.first + 2 * this.count++) & (this.sets.length - 1)
    this.sets[at] = timeNs
    this.sets[at + 1] = setter
  }

  takeOldest(): void {
    this.first = (this.first + 2) & (this.sets.length - 1)
    this.count--
  }

  private grow(): void {
    const grown = new Float64Array(this.sets.length * 2)
    grown.set(this.sets.subarray(this.first))
    grown.set(this.sets.subarray(0, this.first), this.sets.length - this.first)
    this.sets = grown
    this.first = 0
  }
}
