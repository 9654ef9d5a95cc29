import type { MemoryPath, OpProfile, PipeLoad, SubCore } from '../../run/op-profile'

/** msprof op writes GB/s and means 2^30 bytes a second. */
export const BYTES_PER_US_AT_ONE_GIB = 2 ** 30 / 1e6

export function emptySubCore(block: number, name: string, timeUs: number): SubCore {
  return { block, name, timeUs, pipes: {}, paths: [], counters: {} }
}

/** The time that the source divides a sub-core's traffic by. */
export function sourceTimeUs({ type, durationUs }: OpProfile, { timeUs }: SubCore): number {
  return type === 'mix' ? durationUs : timeUs
}

export function pipeLoad(busyUs: number, { timeUs }: SubCore): PipeLoad {
  return { busyUs, ratio: timeUs > 0 ? Math.min(1, busyUs / timeUs) : 0 }
}

export function memoryPath(route: string, bytes: number, overUs: number): MemoryPath {
  const [from, to] = route.split('>')
  return { from, to, bytes: Math.round(bytes), gbPerSecond: overUs > 0 ? bytes / overUs / 1000 : 0 }
}

/** Restates the source's figures over the sub-core's own time. */
export function addPath(
  profile: OpProfile,
  subCore: SubCore,
  route: string,
  bytes: number,
  peakPercent?: number,
): void {
  const path = memoryPath(route, bytes, subCore.timeUs)
  if (peakPercent !== undefined && subCore.timeUs > 0)
    path.peakRatio = ((peakPercent / 100) * sourceTimeUs(profile, subCore)) / subCore.timeUs
  subCore.paths.push(path)
}
