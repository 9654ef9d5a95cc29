import { Column } from '../../run/columns'

const MULTIPLIER = 0x9e3779b1

/** Numbers byte strings from 0 in order of first sight, without making a string of any. */
export class ByteTable {
  count = 0
  /** Pairs of a hash and an entry's number plus one. */
  private slots = new Int32Array(512)
  /** Per entry: its scope, its length, and its bytes four at a time. */
  private readonly words = new Column(Int32Array)
  private readonly firstWord = new Column(Uint32Array)

  /** The same bytes in another `scope` are another entry. The view must reach three bytes past `end`. */
  intern(view: DataView, start: number, end: number, scope = 0): number {
    const tailStart = end - ((end - start) & 3)
    const tail = view.getInt32(tailStart, true) & ((1 << (8 * (end - tailStart))) - 1)
    let hash = Math.imul(scope + 1, MULTIPLIER)
    for (let at = start; at < tailStart; at += 4) {
      hash = Math.imul(hash ^ view.getInt32(at, true), MULTIPLIER)
      hash ^= hash >>> 15
    }
    hash = Math.imul(hash ^ tail, MULTIPLIER)
    hash ^= hash >>> 15

    const { slots } = this
    const words = this.words.values
    const mask = slots.length - 2
    let slot = (hash << 1) & mask
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue
      const entry = slots[slot + 1] - 1
      let word = this.firstWord.values[entry]
      if (words[word++] !== scope || words[word++] !== end - start) continue
      let at = start
      while (at < tailStart && words[word] === view.getInt32(at, true)) {
        at += 4
        word++
      }
      if (at === tailStart && words[word] === tail) return entry
    }

    this.firstWord.push(this.words.length)
    this.words.push(scope)
    this.words.push(end - start)
    for (let at = start; at < tailStart; at += 4) this.words.push(view.getInt32(at, true))
    this.words.push(tail)
    slots[slot] = hash
    slots[slot + 1] = ++this.count
    if (this.count * 4 > slots.length) this.grow()
    return this.count - 1
  }

  private grow(): void {
    const old = this.slots
    const slots = (this.slots = new Int32Array(old.length * 2))
    const mask = slots.length - 2
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue
      let slot = (old[from] << 1) & mask
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask
      slots[slot] = old[from]
      slots[slot + 1] = old[from + 1]
    }
  }
}
