import type { PipeUsage, Usage } from '../../run/usage'
import { addTo, type Total, type Totals } from './rows'

/** Means over the cores of a kind, so that they stand beside the run's time whatever the number of cores. */
function perCore({ pipes }: Usage, totalsOf: (pipe: PipeUsage) => Pick<Total, 'us' | 'detail'>[]): Totals {
  const totals: Totals = new Map()
  for (const [name, alike] of Map.groupBy(pipes, ({ coreKind, pipe }) => `${coreKind} ${pipe}`)) {
    for (const { us, detail } of alike.flatMap(totalsOf))
      addTo(totals, `${name}\n${detail}`, { name, detail, colorKey: alike[0].pipe, us: us / alike.length })
  }
  return totals
}

export const pipeTotals = (usage: Usage): Totals =>
  perCore(usage, ({ activeNs }) => [{ us: activeNs / 1000 }])

export const stallTotals = (usage: Usage): Totals =>
  perCore(usage, ({ waitNs }) =>
    Object.entries(waitNs).map(([cause, ns]) => ({ us: ns / 1000, detail: cause })),
  )
