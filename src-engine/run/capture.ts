export interface CaptureFile {
  /** From the capture's folder. */
  path: string
  /** What it was recognised as. */
  kind: string
  used: boolean
}

/** The device, as far as the capture tells. */
export interface CaptureDevice {
  /** AI cores; cube cores where those are separate from the vector cores. */
  cores?: number
  vectorCores?: number
  clockMhz?: number
}

/** Where a measured run came from. */
export interface Capture {
  /** The folder or file that was read. */
  path: string
  files: CaptureFile[]
  /** Time 0 of the run on the source's clock, in whole nanoseconds. It is text because a double would round it. */
  originNs?: string
  /** Added to this rank's clock, it makes collectives end together with those of the group's first rank. */
  suggestedOffsetNs?: number
  /** Versions and settings that the profiler recorded. */
  facts: Record<string, string>
}

declare module './run' {
  interface RunSummary {
    rank?: number
    device?: CaptureDevice
  }
  interface RunParts {
    capture: Capture
  }
}

/** How much later the origin of `capture` is than that of `reference`, by their own clocks. */
export function originGapNs(capture: Capture, reference: Capture): number | undefined {
  if (capture.originNs === undefined || reference.originNs === undefined) return undefined
  return Number(BigInt(capture.originNs) - BigInt(reference.originNs))
}
