/**
 * The stretches of a sampled run between its jumps. Cores reach a jump at slightly different times, and what the first
 * ones skip must not push out lines that the others, still in the same stretch, are about to share.
 */
export class Epochs {
  /** What simulated accesses have brought into the cache. Skipped iterations do not count. */
  broughtBytes = 0
  private readonly starts: { generation: number; broughtBytes: number }[] = []

  constructor(private readonly capacityBytes: number) {}

  /** A core has made so many jumps. */
  enter(epoch: number, generation: number): void {
    this.starts[epoch] ??= { generation, broughtBytes: this.broughtBytes }
  }

  /** Lines of this generation and later were touched in the epoch, and only jumps can have pushed them out. */
  firstGeneration(epoch: number): number {
    const start = this.starts[epoch]
    return start && this.broughtBytes - start.broughtBytes < this.capacityBytes ? start.generation : Infinity
  }

  /** The oldest generation that a core in any epoch may still find. */
  get oldestGeneration(): number {
    let epoch = this.starts.length
    while (epoch > 0 && this.firstGeneration(epoch - 1) < Infinity) epoch--
    return this.firstGeneration(epoch)
  }
}
