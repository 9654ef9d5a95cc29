import type { ShareSeries } from '@engine/run/usage'
import type { TimeSpan } from '@renderer/timeline/time-axis'

const MAX_STEPS = 300

/** Times that all series can be stacked on: every change in view, or even steps where those are too many. */
export function commonTimes(series: ShareSeries[], { startNs, endNs }: TimeSpan): number[] {
  const changes = new Set(series.flatMap(({ timeNs }) => timeNs.filter((ns) => ns > startNs && ns < endNs)))
  if (changes.size <= MAX_STEPS) return [startNs, ...[...changes].sort((a, b) => a - b), endNs]
  return Array.from({ length: MAX_STEPS + 1 }, (_, step) => startNs + ((endNs - startNs) * step) / MAX_STEPS)
}

/** The mean rate from each time to the next, so that a step's area is the bytes moved in it. */
export function meanRates({ timeNs, bytesPerNs }: ShareSeries, timesNs: number[]): number[] {
  let next = 0
  return timesNs.slice(1).map((endNs, step) => {
    let atNs = timesNs[step]
    let bytes = 0
    for (; next < timeNs.length && timeNs[next] < endNs; next++) {
      if (timeNs[next] <= atNs) continue
      bytes += (bytesPerNs[next - 1] ?? 0) * (timeNs[next] - atNs)
      atNs = timeNs[next]
    }
    return (bytes + (bytesPerNs[next - 1] ?? 0) * (endNs - atNs)) / (endNs - timesNs[step])
  })
}

/** A stack is true only for as long as every one of its series was recorded. */
export function recordedUntilNs(series: ShareSeries[]): number {
  return Math.min(...series.map(({ cutAtNs }) => cutAtNs ?? Infinity))
}
