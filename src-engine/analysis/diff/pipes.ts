import { sum } from '../../arithmetic'
import type { OpenRun } from '../../run/run'
import { pipeStalls, type PipeStalls } from '../costs/stalls'
import { MEASURED_PIPES, type MeasuredPipe } from '../roofline/measured/pipes'
import { mapBoth, type Both } from './keys'
import type { Operators } from './operators'
import { addTo, joinTotals, type DiffRow, type Total, type Totals } from './rows'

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

/** The hardware's counters, by the names that chip files give to the cores and pipes. */
const COUNTER = /^(?:(ai[cv])_)?([a-z\d]+)_time\(us\)$/
const COUNTED_CORES: Record<string, string> = { aic: 'cube', aiv: 'vector' }
const COUNTED_UNITS: Record<string, string> = { mac: 'cube', vec: 'vector' }

function countedPipes({ tasks, order }: Operators, calls: number): Total[] {
  return Object.entries(tasks.numbers).flatMap(([counter, values]) => {
    const [, core, counted] = COUNTER.exec(counter) ?? []
    const unit = COUNTED_UNITS[counted] ?? counted
    if (!Object.hasOwn(MEASURED_PIPES, unit)) return []
    const { pipe } = MEASURED_PIPES[unit as MeasuredPipe]
    const name = `${COUNTED_CORES[core] ?? 'ai'} ${pipe}`
    return { name, colorKey: pipe, us: sum(order.map((task) => values[task] || 0)) / calls }
  })
}

/**
 * Busy time per core, from a simulation or from the counters of the operators, divided among so many calls.
 * As in a counter, a transfer is busy also while it shares a link.
 */
export function pipeTotals(
  run: OpenRun,
  operators: Operators | undefined,
  calls: number,
): Totals | undefined {
  const totals =
    pipesOf(run)?.map(({ name, pipe, workNs, stallNs }) => ({
      name,
      colorKey: pipe,
      us: (workNs + (stallNs.link ?? 0)) / 1000,
    })) ?? (operators ? countedPipes(operators, calls) : [])
  return totals.some(({ us }) => us > 0) ? new Map(totals.map((total) => [total.name, total])) : undefined
}

/** Where the runs have no kind of core in common, their pipes go by their own names alone. */
export function pipeRows(sides: Both<Totals | undefined>): DiffRow[] {
  const rows = joinTotals('pipe', sides)
  if (rows.some(({ baselineUs, us }) => baselineUs > 0 && us > 0)) return rows
  const byPipe = mapBoth(sides, (totals) => {
    const merged: Totals = new Map()
    totals?.forEach(({ colorKey = '', us }) => addTo(merged, colorKey, { name: colorKey, colorKey, us }))
    return totals && merged
  })
  return joinTotals('pipe', byPipe)
}

export function stallTotals(run: OpenRun): Totals | undefined {
  const stalls = pipesOf(run)?.flatMap(({ name, pipe, stallNs }) =>
    Object.entries(stallNs).map(([cause, ns]) => ({ name, colorKey: pipe, detail: cause, us: ns / 1000 })),
  )
  return stalls && new Map(stalls.map((stall) => [`${stall.name}\n${stall.detail}`, stall]))
}
