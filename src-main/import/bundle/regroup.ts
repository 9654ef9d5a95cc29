import { randomUUID } from 'node:crypto'
import type { Run, RunSummary } from '@engine/run/run'

/** Ranks that arrive one by one find their job again. A job that arrives twice becomes two groups. */
export function regroup(arriving: Run[], stored: RunSummary[]): void {
  const groupsOf = new Map<string, RunSummary[]>(Map.groupBy(stored, ({ group }) => group ?? ''))
  const copies = new Map<string, string>()
  for (const { summary } of arriving) {
    const { group, rank } = summary
    if (group === undefined || rank === undefined) continue
    const isTaken = (name: string): boolean =>
      groupsOf.get(name)?.some((other) => other.rank === rank) ?? false
    if (isTaken(copies.get(group) ?? group))
      copies.set(group, `${group.replace(/ #[\da-f]{8}$/, '')} #${randomUUID().slice(0, 8)}`)
    summary.group = copies.get(group) ?? group
    groupsOf.set(summary.group, [...(groupsOf.get(summary.group) ?? []), summary])
  }
}
