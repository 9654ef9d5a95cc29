import type { OpenRun } from '../../run/run'
import { pipeStalls, type PipeStalls } from '../costs/stalls'
import type { Totals } from './rows'

/** The names hold the kind of core even where a run has only one, since the other run may have more. */
function pipesOf(run: OpenRun): PipeStalls[] | undefined {
  const usage = run.part('usage')
  if (!usage) return undefined
  return [...Map.groupBy(usage.pipes, ({ coreKind }) => coreKind)].flatMap(([kind, pipes]) =>
    pipeStalls({ ...usage, pipes }, run.summary.durationUs * 1000).map((one) => ({
      ...one,
      name: `${kind} ${one.pipe}`,
    })),
  )
}

/** Busy time per core. As in a hardware counter, a transfer is busy also while it shares a link. */
export function pipeTotals(run: OpenRun): Totals | undefined {
  const pipes = pipesOf(run)
  return (
    pipes &&
    new Map(
      pipes.map(({ name, pipe, workNs, stallNs }) => [
        name,
        { name, colorKey: pipe, us: (workNs + (stallNs.link ?? 0)) / 1000 },
      ]),
    )
  )
}

export function stallTotals(run: OpenRun): Totals | undefined {
  const stalls = pipesOf(run)?.flatMap(({ name, pipe, stallNs }) =>
    Object.entries(stallNs).map(([cause, ns]) => ({ name, colorKey: pipe, detail: cause, us: ns / 1000 })),
  )
  return stalls && new Map(stalls.map((stall) => [`${stall.name}\n${stall.detail}`, stall]))
}
