/** The latest `size` items of a sequence. */
export class Ring<T> {
  private readonly items: (T | undefined)[]
  private next = 0

  constructor(readonly size: number) {
    this.items = new Array(size).fill(undefined)
  }

  push(item: T | undefined): void {
    this.items[this.next] = item
    if (++this.next === this.size) this.next = 0
  }

  /** The item that the push after `pushes` more will replace. */
  oldest(pushes = 0): T | undefined {
    return this.items[(this.next + pushes) % this.size]
  }

  newest(skipped: number): T | undefined {
    return this.oldest(this.size - 1 - skipped)
  }
}
