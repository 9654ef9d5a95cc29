/** The finest summary holds about one entry for this many. Finer views read the entries themselves. */
const ENTRIES_PER_BUCKET = 8
const SMALL_ENOUGH = 256
const SPACING_SAMPLES = 63

/** Entries `from` to `to` of some columns, in order of time. */
export interface Stretch<Columns> {
  columns: Columns
  from: number
  to: number
}

/** Merges the entries that start in one bucket of time. */
export type Coarsen<Columns> = (stretch: Stretch<Columns>, bucketNs: number) => Stretch<Columns>

const sizeOf = ({ from, to }: Stretch<unknown>): number => to - from

/** A row summarised at ever coarser resolutions, so that reading it costs what the pixels cost. */
export class Pyramid<Columns extends { startNs: Float64Array }> {
  private readonly levels: { bucketNs: number; stretch: Stretch<Columns> }[] = []
  private nextBucketNs: number

  constructor(
    private readonly base: Stretch<Columns>,
    private readonly coarsen: Coarsen<Columns>,
  ) {
    this.nextBucketNs = sizeOf(base) > SMALL_ENOUGH ? finestBucketNs(base) : Infinity
  }

  /** The smallest summary that still resolves `bucketNs`, a power of two. Levels are built when first needed. */
  at(bucketNs: number): Stretch<Columns> {
    while (this.nextBucketNs <= bucketNs) {
      const finer = this.levels.at(-1)?.stretch ?? this.base
      const stretch = this.coarsen(finer, this.nextBucketNs)
      if (sizeOf(stretch) < 0.75 * sizeOf(finer)) this.levels.push({ bucketNs: this.nextBucketNs, stretch })
      this.nextBucketNs = sizeOf(stretch) > SMALL_ENOUGH ? this.nextBucketNs * 2 : Infinity
    }
    return this.levels.findLast((level) => level.bucketNs <= bucketNs)?.stretch ?? this.base
  }
}

/** From the median spacing, which long idle gaps do not move. */
function finestBucketNs({ columns: { startNs }, from, to }: Stretch<{ startNs: Float64Array }>): number {
  const spacingsNs = Float64Array.from({ length: SPACING_SAMPLES }, (_, sample) => {
    const at = from + Math.floor((sample / SPACING_SAMPLES) * (to - from - ENTRIES_PER_BUCKET))
    return startNs[at + ENTRIES_PER_BUCKET] - startNs[at]
  }).sort()
  return 2 ** Math.ceil(Math.log2(Math.max(1, spacingsNs[SPACING_SAMPLES >> 1])))
}
