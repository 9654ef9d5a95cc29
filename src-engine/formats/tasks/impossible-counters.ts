import type { Tasks } from '../../run/tasks'

/** Core time is worked out from an assumed clock and whole waves of blocks, so it can honestly pass the duration. */
const TIME_MARGIN = { factor: 2, us: 1 }
const MAX_RATIO = 1.05
const COUNTER =
  /^(ai[cv]_|aicore_|total_cycles|cube_utilization|(vec|mac|scalar|mte\d|fixpipe|icache)_|memory_bound)/

/** The largest value that a counter can have in a task of this duration. */
function ceilingOf(counter: string): (durationUs: number) => number {
  if (counter.endsWith('time(us)')) return (durationUs) => TIME_MARGIN.factor * durationUs + TIME_MARGIN.us
  if (/_(ratio|miss_rate)$/.test(counter)) return () => MAX_RATIO
  return () => (counter === 'cube_utilization(%)' ? 100 * TIME_MARGIN.factor : Number.MAX_VALUE)
}

const isVectorSide = (counter: string): boolean => counter.startsWith('aiv_')
/** The others of its side are worked out from the same cycle count. */
const spoilsItsSide = (counter: string): boolean => /^(aicore|aiv)_time|total_cycles$/.test(counter)

/** Moves counters that cannot be true out of `numbers`, and returns how many tasks had one. */
export function setAsideImpossibleCounters(tasks: Tasks): number {
  const counters = Object.entries(tasks.numbers).filter(([name]) => COUNTER.test(name))
  const impossible: NonNullable<Tasks['impossible']> = []
  for (const [counter, values] of counters) {
    const ceiling = ceilingOf(counter)
    values.forEach((value, task) => {
      if (value < 0 || value > ceiling(tasks.durNs[task] / 1000)) impossible.push({ task, counter, value })
    })
  }
  for (const { task, counter } of impossible) {
    for (const [other, values] of counters) {
      if (other === counter || (spoilsItsSide(counter) && isVectorSide(other) === isVectorSide(counter)))
        values[task] = NaN
    }
  }
  if (impossible.length > 0) tasks.impossible = impossible.sort((a, b) => a.task - b.task)
  return new Set(impossible.map(({ task }) => task)).size
}
