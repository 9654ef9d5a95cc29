import type { OpenRun } from '../../run/run'
import { stepDetails } from '../../run/steps'
import { locateSlice, sliceName, type Timeline, type Track } from '../../run/timeline'
import { align, alignedPairs, UNMATCHED, type Alignment } from './align'
import { keysOf, mapBoth, stemOf, type Both } from './keys'
import { workOn } from './lanes'
import { matchOperators, operatorsOf, sliceOf, type Operators } from './operators'

/** One execution of an instruction, or one call of an operator. */
export interface Occurrence {
  name: string
  /** Its source line, or its shapes. */
  detail?: string
  /** Null where the run has no start times. */
  startNs: number | null
  durNs: number
  slice?: number
}

/** What the baseline and the other run did at the same point of their sequences. One of them may lack it. */
export interface AlignedPair {
  lane: string
  colorKey?: string
  baseline?: Occurrence
  other?: Occurrence
}

export interface AlignedRuns {
  by: 'operator' | 'lane'
  /** The cores or processes that both runs have, and the one that `pairs` is of. */
  groups: string[]
  group?: string
  /** In the baseline's order. */
  pairs: AlignedPair[]
}

/** Two sequences with their alignment. */
interface Sequences extends Alignment {
  lane: Pick<AlignedPair, 'lane' | 'colorKey'>
  slices: Both<(number | undefined)[]>
  occurrence(side: 0 | 1, at: number): Occurrence
}

function operatorSequences(runs: Both<OpenRun>): Sequences | undefined {
  const [before, after] = mapBoth(runs, (run) => run.part('tasks'))
  if (!before?.count || !after?.count) return undefined
  const sides: Both<Operators> = [operatorsOf(before), operatorsOf(after)]
  return {
    ...matchOperators(sides),
    lane: { lane: '' },
    slices: mapBoth(sides, (side) => side.order.map((_, at) => sliceOf(side, at))),
    occurrence(which, at) {
      const { tasks, order, stems, shapes } = sides[which]
      const startNs = tasks.startNs[order[at]]
      return {
        name: stems[at],
        detail: shapes[at],
        startNs: Number.isNaN(startNs) ? null : startNs,
        durNs: tasks.durNs[order[at]],
        slice: sliceOf(sides[which], at),
      }
    },
  }
}

/** A lane keeps its order when others overtake it, so instructions are aligned lane by lane. */
function laneSequences(runs: Both<OpenRun>, tracks: Both<Track | undefined>, depth = 0): Sequences {
  const timelines = mapBoth(runs, (run) => run.part('timeline')!)
  const slices = mapBoth(tracks, (track, side) => (track ? workOn(timelines[side], track, depth) : []))
  const names = mapBoth(slices, (lane, side) =>
    lane.map((slice) => stemOf(sliceName(timelines[side], slice))),
  )
  const lines = mapBoth(runs, (run, side) => {
    const [sites, texts] = [run.part('steps')?.site, new Map<number, string | undefined>()]
    return slices[side].map((slice) => {
      if (sites && !texts.has(sites[slice])) texts.set(sites[slice], stepDetails(run, slice)?.sourceLine)
      return sites && texts.get(sites[slice])
    })
  })
  const { name, colorKey } = (tracks[0] ?? tracks[1])!
  return {
    ...align(
      keysOf(mapBoth(names, (lane, side) => lane.map((one, at) => `${one}\n${lines[side][at]}`))),
      keysOf(names),
    ),
    lane: { lane: name, colorKey },
    slices,
    occurrence(side, at) {
      const slice = slices[side][at]
      const { startNs, durNs } = timelines[side].slices
      return {
        name: names[side][at],
        detail: lines[side][at],
        startNs: startNs[slice],
        durNs: durNs[slice],
        slice,
      }
    },
  }
}

/** Lanes by name, and else by their place among lanes whose names differ only in process and thread numbers. */
function pairLanes(timelines: Both<Timeline>): Both<Track | undefined>[] {
  const lanes = mapBoth(timelines, ({ tracks }) => tracks.filter(({ rowCount }) => rowCount > 0))
  const names = mapBoth(lanes, (tracks) => tracks.map(({ group, name }) => `${group}\n${name}`))
  const unnumbered = mapBoth(names, (side) => side.map((name) => name.replaceAll(/\d{3,}/g, '')))
  return [...alignedPairs(align(keysOf(names), keysOf(unnumbered)))].map(([a, b]) => [
    lanes[0][a],
    lanes[1][b],
  ])
}

function lanePairsOf(runs: Both<OpenRun>): Both<Track | undefined>[] {
  const [before, after] = mapBoth(runs, (run) => run.part('timeline'))
  return before && after ? pairLanes([before, after]) : []
}

function pairsOf(sequences: Sequences): { pair: AlignedPair; atNs: number }[] {
  let atNs = 0
  return [...alignedPairs(sequences)].map((both) => {
    const [baseline, other] = mapBoth(both, (at, side) =>
      at === UNMATCHED ? undefined : sequences.occurrence(side, at),
    )
    atNs = baseline?.startNs ?? atNs
    return { pair: { ...sequences.lane, baseline, other }, atNs }
  })
}

const inOrder = (all: Sequences[]): AlignedPair[] =>
  all
    .flatMap(pairsOf)
    .sort((a, b) => a.atNs - b.atNs)
    .map(({ pair }) => pair)

/** Two runs side by side: operator by operator, or else instruction by instruction on the lanes of one group. */
export function alignRuns(runs: Both<OpenRun>, wantedGroup?: string): AlignedRuns {
  const operators = operatorSequences(runs)
  if (operators) return { by: 'operator', groups: [], pairs: inOrder([operators]) }
  const lanes = lanePairsOf(runs)
  const shared = lanes.filter(([a, b]) => a && b)
  const groups = [...new Set(shared.map(([a]) => a!.group))]
  const group = groups.find((name) => name === wantedGroup) ?? groups.at(0)
  const ofGroup = lanes.filter(([a, b]) => (a ?? b)!.group === group)
  return { by: 'lane', groups, group, pairs: inOrder(ofGroup.map((tracks) => laneSequences(runs, tracks))) }
}

/** The pair that holds a slice of the first run, where the second run has its counterpart. */
export function counterpartOf(runs: Both<OpenRun>, slice: number): Both<Occurrence> | undefined {
  function within(sequences: Sequences | undefined): Both<Occurrence> | undefined {
    const at = sequences?.slices[0].indexOf(slice) ?? UNMATCHED
    if (!sequences || at < 0 || sequences.ofBaseline[at] === UNMATCHED) return undefined
    return [sequences.occurrence(0, at), sequences.occurrence(1, sequences.ofBaseline[at])]
  }
  const timeline = runs[0].part('timeline')
  if (!timeline || slice >= timeline.slices.name.length) return undefined
  if (runs[0].part('tasks')?.slice.includes(slice)) return within(operatorSequences(runs))
  const { track, depth } = locateSlice(timeline, slice)
  const lanes = lanePairsOf(runs).find(([a]) => a === timeline.tracks[track])
  return lanes && within(laneSequences(runs, lanes, depth))
}
