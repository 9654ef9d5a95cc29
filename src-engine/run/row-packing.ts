/** Simulated times are sums of doubles, so slices that touch can seem to overlap by a rounding error. */
const TOUCHING_NS = 1e-4

/** Puts each slice of a track one row below the deepest slice that is still open when it starts. */
export class RowPacker {
  rowCount = 0
  private readonly openUntilNs: number[] = []
  private depth = 0

  /** Slices must come by start, longer ones first. Returns the slice's depth. */
  place(startNs: number, durNs: number): number {
    const { openUntilNs } = this
    let { depth } = this
    while (depth > 0 && openUntilNs[depth - 1] <= startNs + TOUCHING_NS) depth--
    const endNs = startNs + durNs
    // A chain of partial overlaps would otherwise step down for ever: reuse a row that has ended.
    if (depth > 0 && openUntilNs[depth - 1] < endNs - TOUCHING_NS) {
      for (let row = 0; row < depth; row++) {
        if (openUntilNs[row] > startNs + TOUCHING_NS) continue
        openUntilNs[row] = endNs
        this.depth = depth
        return row
      }
    }
    openUntilNs[depth] = endNs
    this.depth = depth + 1
    if (this.depth > this.rowCount) this.rowCount = this.depth
    return depth
  }
}
