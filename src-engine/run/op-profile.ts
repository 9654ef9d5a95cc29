export interface PipeLoad {
  busyUs: number
  /** Of the sub-core's own time, from 0 to 1, whatever the source divided by. */
  ratio: number
}

/** Traffic from one memory or unit to another: GM, L2, L1, L0A, L0B, L0C, UB, Cube, Vector or Scalar. */
export interface MemoryPath {
  from: string
  to: string
  bytes: number
  /** In 10^9 bytes per second, over the sub-core's own time; over the task for `sharedPaths`. */
  gbPerSecond: number
  /** Of the path's peak rate over that same time, from 0 to 1, where the profiler knows a peak. */
  peakRatio?: number
}

export interface SubCore {
  block: number
  /** `cube0`, `vector0` or `vector1`. */
  name: string
  timeUs: number
  cycles?: number
  /** By pipe: cube, vector, scalar, mte1, mte2, mte3, fixpipe. */
  pipes: Record<string, PipeLoad>
  /** A core reaches GM through L2, so its paths to and from `GM` include what L2 served. */
  paths: MemoryPath[]
  /** From 0 to 1. */
  l2HitRatio?: number
  /** Every column of the source's tables, unchanged, so with the source's units and denominators. */
  counters: Record<string, number>
}

/** One kernel, measured core by core. */
export interface OpProfile {
  name: string
  /** `vector`, `cube` or `mix`. */
  type: string
  durationUs: number
  blocks?: number
  mixBlocks?: number
  subCores: SubCore[]
  /** Between GM and L2, summed over the cores. */
  sharedPaths: MemoryPath[]
  /** The profiler's own remarks. */
  advice: string[]
}

/** Totals over every execution of one instruction or source line in a vendor's simulator. */
interface ExecutionTotals {
  core: string
  calls: number
  cycles: number
  /** As the simulator gives it, which can be far from cycles over the clock. */
  timeUs: number
}

export interface InstructionProfile {
  /** `address` is hexadecimal, with `0x`. */
  instructions: (ExecutionTotals & { name: string; address: string; pipe: string; detail: string })[]
  /** `place` is `path:line`. */
  lines: (ExecutionTotals & { place: string })[]
}

declare module './run' {
  interface RunParts {
    opProfile: OpProfile
    instructionProfile: InstructionProfile
  }
}
