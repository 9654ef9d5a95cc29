import { callSheet, operatorSheet } from '@engine/analysis/capture/operators'
import { orderRows } from '@engine/analysis/capture/sheet'
import { seededRandom } from '@engine/arithmetic'
import { TaskList } from '@engine/formats/tasks/task-list'
import { fastestMs, report } from './measure'

const COUNTERS = ['aiv_total_cycles', 'aiv_vec_ratio', 'aiv_scalar_ratio', 'aiv_mte2_ratio', 'aiv_mte3_ratio']

function generate(count: number) {
  const random = seededRandom(1)
  const list = new TaskList()
  for (let task = 0; task < count; task++) {
    const [name, size] = [Math.floor(5000 * random()), Math.floor(50 * random())]
    const texts = { name: `operator${name}`, type: `Type${name % 100}`, inputShapes: `${size},1024` }
    list.add(texts, undefined, Math.ceil(1e6 * random()))
    for (const counter of COUNTERS) list.setNumber(counter, random())
  }
  return list.finish(undefined)
}

const tasks = generate(1_000_000)
const plainSortMs = fastestMs(() => Array.from(tasks.durNs).sort((a, b) => a - b), 3)
for (const [what, makeSheet, key, atMost] of [
  ['by type', () => operatorSheet(tasks, 'type'), 'totalUs', 1],
  ['by name', () => operatorSheet(tasks, 'name'), 'totalUs', 1],
  ['by shape, filtered', () => operatorSheet(tasks, 'shape', { text: 'type1' }), 'totalUs', 1],
  ['of calls by duration', () => callSheet(tasks), 'durationUs', 2],
  ['of calls by name', () => callSheet(tasks), 'name', 2],
] as const) {
  const ms = fastestMs(() => orderRows(makeSheet(), { key, descending: true }), 3)
  report(
    `table ${what} / sorting an array, on 1 million tasks`,
    ms / plainSortMs,
    { atMost },
    `${Math.round(ms)} ms`,
  )
}
