import { sum } from '../../arithmetic'
import { taskText, type Tasks } from '../../run/tasks'
import { selectTasks } from '../capture/task-selection'
import {
  align,
  alignedPairs,
  alignGaps,
  pair,
  pairMoved,
  UNMATCHED,
  type Alignment,
  type Keys,
} from './align'
import { keysOf, mapBoth, stemOf, type Both } from './keys'
import { rowOf, type DiffRow, type Total } from './rows'
import { spreadOfPairs, spreadOfRepeats } from './spread'

const MIN_ANCHORED = 0.25

/** A run's operators in order of start. Communication overtakes compute by chance, so it comes after all of that. */
export interface Operators {
  tasks: Tasks
  /** The rest are in this order. */
  order: number[]
  stems: string[]
  types: string[]
  /** Input shapes and data types, or empty where the capture has none. */
  shapes: string[]
}

/** `only` keeps those whose name, type or shapes hold every word of it. */
export function operatorsOf(tasks: Tasks, only = ''): Operators {
  const [found, ...alsoFound] = only
    .trim()
    .split(/\s+/)
    .map((text) => new Set(selectTasks(tasks, { text }).selected))
  const order = [...found]
    .filter((task) => alsoFound.every((set) => set.has(task)))
    .sort(
      (a, b) =>
        tasks.isCommunication[a] - tasks.isCommunication[b] || tasks.startNs[a] - tasks.startNs[b] || a - b,
    )
  const types = order.map((task) => taskText(tasks, 'type', task))
  return {
    tasks,
    order,
    types,
    stems: order.map((task, at) => stemOf(taskText(tasks, 'name', task), types[at])),
    shapes: order.map((task) =>
      `${taskText(tasks, 'inputShapes', task)} ${taskText(tasks, 'inputDtypes', task)}`.trim(),
    ),
  }
}

export const durationUs = ({ tasks, order }: Operators, at: number): number =>
  tasks.durNs[order[at]] / 1000 || 0

export function sliceOf({ tasks, order }: Operators, at: number): number | undefined {
  return tasks.slice[order[at]] >= 0 ? tasks.slice[order[at]] : undefined
}

/**
 * Pairs operators by sequence, name and shape; then those that moved; then those that stand in the same place with
 * another shape or another name. `kinds` has one key for all calls of an operator with one shape.
 */
export function matchOperators(sides: Both<Operators>): Alignment & { kinds: Keys } {
  const keys = (text: (side: Operators, at: number) => string): Keys =>
    keysOf(mapBoth(sides, (side) => side.order.map((_, at) => text(side, at))))
  const kinds = keys(({ stems, shapes }, at) => `${stems[at]}\n${shapes[at]}`)
  const alignment = align(kinds)
  const anchors = structuredClone(alignment)
  // A few exact pairs are chance, and would only keep the rest apart.
  const exact = anchors.ofBaseline.filter((partner) => partner !== UNMATCHED).length
  if (exact < MIN_ANCHORED * Math.min(anchors.ofBaseline.length, anchors.ofOther.length))
    for (const side of [anchors.ofBaseline, anchors.ofOther]) side.fill(UNMATCHED)
  pairMoved(alignment, kinds)

  // An operator that has found its partner elsewhere gets a key that matches nothing.
  const partners = [alignment.ofBaseline, alignment.ofOther]
  const stillFree = (given: Keys): Keys =>
    mapBoth(given, (side, which) =>
      Array.from(side, (key, at) => (partners[which][at] === UNMATCHED ? key : -1 - which)),
    )
  const looser = [
    keys(({ stems }, at) => stems[at]),
    // Without a type, nothing tells an instance number from the digits of a name.
    keys(({ stems }, at) => stems[at].replaceAll(/\d/g, '')),
    keys(({ stems, types, shapes }, at) => `${types[at] || stems[at]}\n${shapes[at]}`),
    keys(({ stems, types }, at) => types[at] || stems[at]),
  ]
  alignGaps(anchors, ...looser.map(stillFree))
  anchors.ofBaseline.forEach((partner, at) => partner !== UNMATCHED && pair(alignment, at, partner))
  return { ...alignment, kinds }
}

function totalOf(side: Operators, calls: number[]): Total | undefined {
  if (calls[0] === UNMATCHED) return undefined
  return {
    name: side.stems[calls[0]],
    detail: side.shapes[calls[0]],
    us: sum(calls.map((at) => durationUs(side, at))),
    calls: calls.length,
    slice: sliceOf(side, calls[0]),
  }
}

/** The collectives of one step carry different data, which no shape tells apart. */
function areRepeats({ tasks, order }: Operators, calls: number[]): boolean {
  const [first, last] = [order[calls[0]], order[calls.at(-1)!]]
  const step = taskText(tasks, 'step', first)
  return !tasks.isCommunication[first] || step === '' || step !== taskText(tasks, 'step', last)
}

/** A row for each operator and shape. Calls that only one run has get a row of their own. */
export function operatorRows(sides: Both<Operators>): DiffRow[] {
  const { kinds, ...alignment } = matchOperators(sides)
  const groups = Map.groupBy(alignedPairs(alignment), ([a, b]) => `${kinds[0][a]} ${kinds[1][b]}`)
  return [...groups.values()].map((pairs) => {
    const calls = mapBoth(sides, (_, side) => pairs.map((both) => both[side]))
    const [baseline, other] = mapBoth(sides, (operators, side) => totalOf(operators, calls[side]))
    const row = rowOf('operator', baseline, other)
    if (!baseline || !other) return row
    const isReshaped = baseline.detail && other.detail && baseline.detail !== other.detail
    const spreadOf = baseline.detail && other.detail ? spreadOfRepeats : spreadOfPairs
    return {
      ...row,
      detail: other.detail || baseline.detail,
      baselineDetail: isReshaped ? baseline.detail : undefined,
      ...(areRepeats(sides[0], calls[0])
        ? spreadOf(mapBoth(sides, (operators, side) => calls[side].map((at) => durationUs(operators, at))))
        : {}),
    }
  })
}
