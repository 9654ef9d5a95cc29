import type { PipeUsage } from '@engine/run/usage'

/** One pipe over all the cores of a kind that ran. Shares are of the run's time. */
export interface PipeShare {
  coreKind: string
  pipe: string
  cores: number
  busy: number
  busiest: number
  /** The part of `busy` that transfers lost to others on their links. */
  contended: number
  waiting: number
  /** The cause of most of the waiting. */
  mainWait?: string
}

export function pipeShares(pipes: PipeUsage[], runNs: number): PipeShare[] {
  const alike = Map.groupBy(pipes, ({ coreKind, pipe }) => JSON.stringify([coreKind, pipe]))
  return [...alike.values()]
    .map((members) => {
      const meanShare = (totalNs: number): number => totalNs / members.length / runNs
      const waitsNs = new Map<string, number>()
      for (const [cause, ns] of members.flatMap(({ waitNs }) => Object.entries(waitNs)))
        if (ns > 0 && cause !== 'link') waitsNs.set(cause, (waitsNs.get(cause) ?? 0) + ns)
      return {
        coreKind: members[0].coreKind,
        pipe: members[0].pipe,
        cores: members.length,
        busy: meanShare(members.reduce((sum, { activeNs }) => sum + activeNs, 0)),
        busiest: Math.max(...members.map(({ activeNs }) => activeNs)) / runNs,
        contended: meanShare(members.reduce((sum, { waitNs }) => sum + (waitNs.link ?? 0), 0)),
        waiting: meanShare([...waitsNs.values()].reduce((sum, ns) => sum + ns, 0)),
        mainWait: [...waitsNs].sort((a, b) => b[1] - a[1])[0]?.[0],
      }
    })
    .filter(({ busy, waiting }) => busy + waiting > 0)
}
