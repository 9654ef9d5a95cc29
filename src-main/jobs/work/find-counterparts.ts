import { counterpartOf } from '@engine/analysis/diff/counterparts'
import type { JobContext } from '../job'

export interface Counterpart {
  run: string
  slice: number
  /** How much later it starts in its run than the given slice does. */
  laterNs: number
}

export default function findCounterpartsJob(
  { run, slice, others }: { run: string; slice: number; others: string[] },
  { store }: JobContext,
): Counterpart[] {
  const from = store.open(run)
  return others.flatMap((other) => {
    const [given, found] = counterpartOf([from, store.open(other)], slice) ?? []
    if (!given || found?.slice === undefined) return []
    return { run: other, slice: found.slice, laterNs: (found.startNs ?? 0) - (given.startNs ?? 0) }
  })
}
