import type { Generations } from './generations'

/** What one tensor did to the cache during a measured window. */
export class Intake {
  broughtBytes = 0
  broughtDirtyBytes = 0
  /** Lines from before the window that it used again, and the oldest generation among them. */
  reusedBytes = 0
  oldestReused = Infinity

  constructor(readonly firstGeneration: number) {}
}

/** The lines of one tensor that only skipped iterations touched. They have no addresses, just a size and an age. */
export class UnseenLines {
  /** What the tensor has brought in since `claimGeneration`, seen or not. */
  claimedBytes = 0
  private claimGeneration = 0
  /** Oldest first. */
  private batches: { generation: number; bytes: number; dirtyShare: number }[] = []
  private readonly fits: boolean

  constructor(
    private readonly tensorBytes: number,
    private readonly generations: Generations,
  ) {
    this.fits = tensorBytes <= generations.capacityBytes
  }

  /** All of the tensor is in the cache, so even a line that no sampled iteration touched is a hit. */
  get isWhole(): boolean {
    return this.fits && this.claimedBytes >= this.tensorBytes
  }

  /** Starts counting again once anything that was claimed may have left. */
  renewClaim(): void {
    if (this.claimGeneration >= this.generations.oldest) return
    this.claimedBytes = 0
    this.claimGeneration = this.generations.current
  }

  /** Repeats a window's intake for its skipped iterations, and adds all of it to the window around it. */
  carryForward(intake: Intake, repeats: number, outer: Intake | undefined): void {
    this.renewClaim()
    // The skipped iterations would have kept using it, so it has not aged.
    if (this.isWhole && intake.reusedBytes > 0) this.claimGeneration = this.generations.current + 1
    const refreshedBytes = this.refresh(intake, intake.reusedBytes * repeats)
    const bytes = Math.min(
      intake.broughtBytes * repeats,
      this.fits ? Math.max(0, this.tensorBytes - this.claimedBytes) : Infinity,
    )
    const dirtyShare = bytes > 0 ? intake.broughtDirtyBytes / intake.broughtBytes : 0
    this.claimedBytes += bytes
    this.addBatch(bytes, dirtyShare)
    if (!outer) return
    outer.broughtBytes += intake.broughtBytes + bytes
    outer.broughtDirtyBytes += intake.broughtDirtyBytes + bytes * dirtyShare
    if (intake.oldestReused >= outer.firstGeneration) return
    outer.reusedBytes += intake.reusedBytes + refreshedBytes
    outer.oldestReused = Math.min(outer.oldestReused, intake.oldestReused)
  }

  /** Lines that came in beside the reused ones would have been reused too. Returns how many bytes were found. */
  private refresh({ oldestReused, firstGeneration }: Intake, wantedBytes: number): number {
    const { generations } = this
    let bytes = 0
    let dirtyBytes = 0
    for (const batch of this.batches) {
      if (bytes >= wantedBytes || batch.generation >= firstGeneration) break
      if (batch.generation < oldestReused || batch.generation <= generations.oldest) continue
      const taken = Math.min(batch.bytes, wantedBytes - bytes)
      generations.remove(batch.generation, taken, taken * batch.dirtyShare)
      batch.bytes -= taken
      bytes += taken
      dirtyBytes += taken * batch.dirtyShare
    }
    this.batches = this.batches.filter((batch) => batch.bytes > 0 && batch.generation >= generations.oldest)
    this.addBatch(bytes, dirtyBytes / bytes)
    return bytes
  }

  private addBatch(bytes: number, dirtyShare: number): void {
    if (bytes <= 0) return
    this.generations.add(bytes, bytes * dirtyShare)
    this.batches.push({ generation: this.generations.current, bytes, dirtyShare })
  }
}
