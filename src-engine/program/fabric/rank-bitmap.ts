export const NO_RANK = -1

/** One bit for each rank. */
export class RankBitmap {
  private readonly words: Int32Array
  size = 0

  constructor(ranks: number) {
    this.words = new Int32Array(Math.ceil(ranks / 32))
  }

  has(rank: number): boolean {
    return (this.words[rank >> 5] & (1 << rank)) !== 0
  }

  add(rank: number): void {
    if (this.has(rank)) return
    this.words[rank >> 5] |= 1 << rank
    this.size++
  }

  /** Returns whether it was there. */
  remove(rank: number): boolean {
    if (!this.has(rank)) return false
    this.words[rank >> 5] &= ~(1 << rank)
    this.size--
    return true
  }

  /** The lowest rank from `rank` on, or NO_RANK. */
  nextFrom(rank: number): number {
    const { words } = this
    if (this.size === 0) return NO_RANK
    for (let word = rank >> 5, mask = -1 << rank; word < words.length; word++, mask = -1) {
      const bits = words[word] & mask
      if (bits !== 0) return word * 32 + 31 - Math.clz32(bits & -bits)
    }
    return NO_RANK
  }
}
